#include "ends/cluster_order.h"

namespace {
constexpr int kLeadIn = 8;  // clusters, after which a state has mostly forgotten where the walk began
}

ClusterOrder::ClusterOrder(OrderCosts& costs, std::vector<int> order)
    : costs_(costs),
      size_(count(order)),
      order_(std::move(order)),
      places_(size_),
      recent_(2 * size_, {kNone, {}}) {
    for (auto& marks : marks_) marks.resize(size_);
    settle();
}

// Steps into each segment until the state is the one on record, and takes the rest from the record.
Cost ClusterOrder::costAfter(const Rearrangement& move) {
    int place = wrapped(move.segments[0].first + move.segments[0].length - 1);
    int state = marks_[true][place].state, cluster = order_[place];
    Cost total = 0;
    for (int index = 1; index <= move.size; ++index) {
        const auto [first, length, forwards] = move.segments[index == move.size ? 0 : index];
        const auto& marks = marks_[forwards];
        const int sign = forwards ? 1 : -1, last = wrapped(first + sign * (length - 1));
        for (place = first;; place = wrapped(place + sign)) {
            const auto step = costs_.step(state, cluster, order_[place]);
            state = step.state;
            cluster = order_[place];
            total += step.cost;
            if (place == last) break;
            if (state != marks[place].state) continue;
            total += marks[last].cost - marks[place].cost + (sign * (last - place) < 0 ? laps_[forwards] : 0);
            state = marks[last].state;
            cluster = order_[last];
            break;
        }
    }
    return total;
}

void ClusterOrder::apply(const Rearrangement& move) {
    scratch_.clear();
    for (int index = 0; index < move.size; ++index) {
        const auto [first, length, forwards] = move.segments[index];
        for (int step = 0; step < length; ++step)
            scratch_.push_back(order_[wrapped(first + (forwards ? step : -step))]);
    }
    order_.swap(scratch_);
    settle();
}

void ClusterOrder::settle() {
    for (int place = 0; place < size_; ++place) places_[order_[place]] = place;
    walk(false);
    walk(true);
}

void ClusterOrder::walk(bool forwards) {
    const auto placeAt = [&](int index) { return wrapped(forwards ? index : size_ - 1 - index); };
    const int lead = std::min(size_, kLeadIn);
    int from = order_[placeAt(-lead)], state = costs_.start(from);
    Cost total = 0;
    for (int index = 1 - lead; index < size_; ++index) {
        const int place = placeAt(index), to = order_[place];
        auto& [before, step] = recent_[2 * to + (from < order_[placeAt(index + 1)])];
        if (before != state) {
            before = state;
            step = costs_.step(state, from, to);
        }
        state = step.state;
        from = to;
        if (index >= 0) marks_[forwards][place] = {state, total += step.cost};
    }
    laps_[forwards] = total;
}
