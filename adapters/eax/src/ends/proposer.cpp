#include "ends/proposer.h"

namespace {
constexpr int kGoOnPercent = 30;  // of the chains that could close after two cuts
constexpr int kBridgeTries = 3;
}  // namespace

bool Proposer::draw() {
    made_ = 0;
    cut(random_.below(order_.size()));
    const int origin = random_.below(2);
    for (int loose = 1 - origin; made_ < kMostSegments && extend(loose);) {
        if (!canJoin(loose, origin) || (made_ == 2 && random_.below(100) < kGoOnPercent)) continue;
        join(loose, origin);
        if (traceSegments()) return true;
        if (made_ == 2) return bridge();
    }
    return false;
}

bool Proposer::areBeside(int place, int other) const {
    return std::abs(place - other) == 1 || std::abs(place - other) == order_.size() - 1;
}

bool Proposer::canJoin(int end, int other) const {
    return adjacency_.rank(clusterAt(end), clusterAt(other)) != kNone &&
           !areBeside(placeAt(end), placeAt(other));
}

bool Proposer::cut(int place) {
    for (int earlier = 0; earlier < made_; ++earlier)
        if (cuts_[earlier] == place) return false;
    cuts_[made_++] = place;
    return true;
}

// Joins the loose end to an adjacent cluster, which lets one of that cluster's neighbours loose.
bool Proposer::extend(int& loose) {
    const auto& near = adjacency_.of(clusterAt(loose));
    const int place = order_.placeOf(near[random_.below(count(near))].cluster), side = random_.below(2);
    if (areBeside(place, placeAt(loose)) || !cut(order_.wrapped(place - side))) return false;
    join(loose, 2 * made_ - 2 + side);
    loose = 2 * made_ - 1 - side;
    return true;
}

// The first two cuts have made two round trips. Two more, beginning in the smaller, may unite them.
bool Proposer::bridge() {
    int span = order_.wrapped(cuts_[1] - cuts_[0]), from = cuts_[0];
    if (2 * span > order_.size()) {
        span = order_.size() - span;
        from = cuts_[1];
    }
    for (int tries = 0; tries < kBridgeTries; ++tries) {
        made_ = 2;
        const int origin = 2 * made_;
        int loose = origin + 1;
        if (!cut(order_.wrapped(from + random_.below(span))) || !extend(loose) || !canJoin(loose, origin))
            continue;
        join(loose, origin);
        if (traceSegments()) return true;
    }
    return false;
}

// Whether the joins make one round trip.
bool Proposer::traceSegments() {
    std::array<int, 2 * kMostSegments> across{}, lengths{};  // of the segment at each end
    int start = 1;
    for (int cut = 0; cut < made_; ++cut) {
        std::pair next{order_.size(), cut};
        for (int other = 0; other < made_; ++other)
            if (other != cut) next = std::min(next, {order_.wrapped(cuts_[other] - cuts_[cut]), other});
        const int head = 2 * cut + 1, tail = 2 * next.second;
        across[head] = tail;
        across[tail] = head;
        lengths[head] = lengths[tail] = next.first;
        if (lengths[head] > lengths[start]) start = head;
    }
    for (int index = 0, end = start; index < made_; ++index, end = joined_[across[end]]) {
        if (index > 0 && end == start) return false;
        move_.segments[index] = {placeAt(end), lengths[end], end % 2 == 1};
    }
    move_.size = made_;
    return true;
}
