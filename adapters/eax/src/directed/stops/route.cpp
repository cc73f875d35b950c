#include "directed/stops/route.h"

namespace directed {

Route::Route(const Problem& problem, const Order& order, Span span)
    : problem_(problem),
      span_(span),
      sequence_(order),
      committed_(order),
      changed_{span.last, span.first},
      reversalChanges_(order.size() + 1),
      reversalsKnown_(span.first) {
    assert(count(order) == problem.size() && 0 <= span.first && span.first < span.last);
    for (int place = 0; place < problem.size(); ++place)
        weight_ += problem.weight(sequence_.at(place), sequence_.at(place + 1));
    committedWeight_ = weight_;
    if (!problem.windows) return;
    segments_.emplace(*problem.windows, sequence_);
    lateWeight_ = problem.windows->hard() ? problem.costOfTime : static_cast<double>(problem.windows->price);
}

Cost Route::weighed(Time ticks) const {
    if (!problem_.windows->hard()) return problem_.windows->price * ticks;
    return static_cast<Cost>(std::min(std::ceil(lateWeight_ * static_cast<double>(ticks)), 0x1p60));
}

Cost Route::lateCost() {
    if (!segments_) return 0;
    if (lateTicks_ == kNone)
        lateTicks_ = problem_.windows->hard() ? warp() : problem_.windows->lateness(sequence_);
    return weighed(lateTicks_);
}

Cost Route::lateCostAfter(const Move& move, Cost enough) {
    const Windows& windows = *problem_.windows;
    const Cost least = weighed(segments_->warpAfter(move));
    if (windows.hard() || least == 0 || least >= enough) return least;
    return weighed(windows.lateness(Moved{sequence_, move}, enough / windows.price + 1));
}

Cost Route::flipChange(int first, int last) {
    // The arcs of stop 0 may be one-way even in a symmetric problem, and stop 0 moves unless it is a depot.
    if (problem_.symmetric && (sequence_.place(0) < first || sequence_.place(0) > last)) return 0;
    for (; reversalsKnown_ < last; ++reversalsKnown_) {
        const Stop from = sequence_.at(reversalsKnown_), to = sequence_.at(reversalsKnown_ + 1);
        reversalChanges_[reversalsKnown_ + 1] =
            reversalChanges_[reversalsKnown_] + problem_.weight(to, from) - problem_.weight(from, to);
    }
    return reversalChanges_[last] - reversalChanges_[first];
}

Cost Route::change(const Move& move) {
    Cost sum = sequence_.change(move, [&](Stop from, Stop to) { return problem_.weight(from, to); });
    if (move.flipFirst) sum += flipChange(move.i + 1, move.j);
    if (move.flipSecond) sum += flipChange(move.j + 1, move.k);
    return sum;
}

bool Route::allows(const Move& move) const {
    if (move.i < span_.first || move.k >= span_.last) return false;
    if (problem_.toll > 0 &&
        sequence_.change(move, [&](Stop a, Stop b) { return problem_.tollOf(a, b); }) > 0)
        return false;
    if (problem_.precedence.ranked()) return keepsRanks(move);
    return !problem_.precedence.linked() || keepsFollowers(move);
}

// A move that flips a piece counts as one that turns all its stops around. Ranks tend to rise along the tour,
// so a scan from both ends soon meets any two that are too far apart.
bool Route::keepsRanks(const Move& move) const {
    const std::vector<int>& ranks = problem_.precedence.ranks();
    const bool flips = move.flipFirst || move.flipSecond;
    const int lastEarly = flips ? move.k : move.j, firstLate = (flips ? move.i : move.j) + 1;
    int lowest = problem_.size(), highest = 0;
    for (int early = move.i + 1, late = move.k; early <= lastEarly || late >= firstLate; ++early, --late) {
        lowest = std::min(lowest, ranks[sequence_.at(std::min(early, lastEarly))]);
        highest = std::max(highest, ranks[sequence_.at(std::max(late, firstLate))]);
        if (lowest + problem_.precedence.relax() < highest) return false;
    }
    return true;
}

bool Route::keepsFollowers(const Move& move) const {
    for (int place = move.flipSecond ? move.k : move.j; place > move.i; --place)
        for (Stop follower : problem_.precedence.followers(sequence_.at(place)))
            if (move.target(sequence_.place(follower)) < move.target(place)) return false;
    return true;
}

void Route::apply(const Move& move) {
    assert(span_.first <= move.i && move.k < span_.last);
    weight_ += change(move);
    sequence_.apply(move);
    touch(move.i + 1, move.k);
}

void Route::rewrite(const Order& stops) {
    assert(count(stops) == span_.last - span_.first + 1);
    assert(stops.front() == sequence_.at(span_.first) && stops.back() == sequence_.at(span_.last));
    int first = span_.first, last = span_.last;
    while (first <= last && sequence_.at(first) == stops[first - span_.first]) ++first;
    if (first > last) return;
    while (sequence_.at(last) == stops[last - span_.first]) --last;
    for (int place = first - 1; place <= last; ++place)
        weight_ += problem_.weight(stops[place - span_.first], stops[place + 1 - span_.first]) -
                   problem_.weight(sequence_.at(place), sequence_.at(place + 1));
    for (int place = first; place <= last; ++place) sequence_.put(place, stops[place - span_.first]);
    touch(first, last);
}

void Route::touch(int first, int last) {
    changed_ = {std::min(changed_.first, first), std::max(changed_.last, last)};
    forget(first, last);
}

// Drops what was worked out from the stops at these places.
void Route::forget(int first, int last) {
    reversalsKnown_ = std::min(reversalsKnown_, first - 1);
    lateTicks_ = kNone;
    if (segments_ && first <= last) segments_->forget(first, last);
}

void Route::commit() {
    for (int place = changed_.first; place <= changed_.last; ++place) committed_[place] = sequence_.at(place);
    committedWeight_ = weight_;
    changed_ = {span_.last, span_.first};
}

void Route::undo() {
    for (int place = changed_.first; place <= changed_.last; ++place) sequence_.put(place, committed_[place]);
    weight_ = committedWeight_;
    forget(changed_.first, changed_.last);
    changed_ = {span_.last, span_.first};
}

}  // namespace directed
