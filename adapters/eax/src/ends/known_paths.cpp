#include "ends/known_paths.h"

namespace {
constexpr int kLoopEntries = 5;  // neighbours that are tried
constexpr int kMostStoredStops = 8'000'000;
constexpr int kExpansionsBetweenClockReadings = 256;
}  // namespace

KnownPaths::KnownPaths(const Problem& problem, const Neighbours& neighbours, Stop first, Stop last)
    : problem_(problem),
      neighbours_(neighbours),
      first_(first),
      size_(last - first),
      exitCosts_(size_, problem.penalty),
      best_(size_ * size_, kNone),
      position_(size_) {
    for (Stop stop = first; stop < last; ++stop)
        for (const Neighbour& other : neighbours.of(stop))
            if (other.stop < first || other.stop >= last)
                exitCosts_[stop - first] = std::min(exitCosts_[stop - first],
                                                    other.cost < 0 ? 0 : problem.baseCost(stop, other.stop));
}

bool KnownPaths::add(const Label& label) {
    int& best = slot(label.pair.a, label.pair.b);
    if (best != kNone && labels_[best].pair.cost <= label.pair.cost) return false;
    best = count(labels_);
    labels_.push_back(label);
    waiting_.emplace_back(-estimate(label.pair), best);
    std::push_heap(waiting_.begin(), waiting_.end());
    return true;
}

void KnownPaths::offer(const Order& order, int place, Cost cost) {
    const auto at = [&](int step) { return order[(place + step) % count(order)] - first_; };
    if (!add({{at(0), at(size_ - 1), cost}, count(offered_)})) return;
    Path& path = offered_.emplace_back(size_);
    for (int step = 0; step < size_; ++step) path[step] = static_cast<std::uint16_t>(at(step));
}

void KnownPaths::derive(const Label& label, std::uint16_t* path) const {
    if (label.mirrored) std::reverse(path, path + size_);
    if (label.origin == Origin::Swapped) std::rotate(path + label.cut, path + label.joint, path + size_);
    if (label.origin == Origin::Turned) {
        std::reverse(path + label.cut, path + label.joint);
        std::reverse(path + label.joint, path + size_);
    }
}

bool KnownPaths::explore(int expansionsPerStop, const Control& control) {
    if (waiting_.empty()) return false;
    const int most = std::min(expansionsPerStop * size_, kMostStoredStops / size_);
    Path store;                 // the expanded paths, one after another
    std::vector<int> storedAt;  // by label
    for (int expanded = 0; expanded < most && !waiting_.empty();) {
        std::pop_heap(waiting_.begin(), waiting_.end());
        const int index = waiting_.back().second;
        waiting_.pop_back();
        const Label label = labels_[index];
        if (slot(label.pair.a, label.pair.b) != index) continue;
        if (++expanded % kExpansionsBetweenClockReadings == 0 && control.halted()) break;

        storedAt.resize(labels_.size());
        storedAt[index] = count(store);
        store.resize(store.size() + size_);
        std::uint16_t* path = store.data() + storedAt[index];
        const bool offered = label.origin == Origin::Offered;
        std::copy_n(offered ? offered_[label.parent].data() : store.data() + storedAt[label.parent], size_,
                    path);
        derive(label, path);
        for (int place = 0; place < size_; ++place) position_[path[place]] = place;
        expand(index, path, false);
        expand(index, path, true);
    }
    waiting_.clear();
    return true;
}

// Joins the last stop to a neighbour. That frees the stop after the neighbour to be the new end; or it closes
// a loop, which the stop before the neighbour then enters elsewhere.
void KnownPaths::expand(int label, const std::uint16_t* path, bool mirrored) {
    const int last = size_ - 1;
    const auto at = [&](int place) -> int { return path[mirrored ? last - place : place]; };
    const auto placeOf = [&](Stop stop) {
        return mirrored ? last - position_[stop - first_] : position_[stop - first_];
    };
    const auto cost = [&](int x, int y) { return problem_.cost(first_ + at(x), first_ + at(y)); };
    const auto isOwn = [&](Stop stop) { return stop >= first_ && stop <= first_ + last; };
    const auto derived = [&](int a, int b, Cost length, Origin origin, int cut, int joint) {
        add({{at(a), at(b), length},
             label,
             origin,
             mirrored,
             static_cast<std::uint16_t>(cut),
             static_cast<std::uint16_t>(joint)});
    };
    const Cost length = labels_[label].pair.cost;
    for (const auto& [closing, neighbour] : neighbours_.of(first_ + at(last))) {
        if (!isOwn(neighbour)) continue;
        const int cut = placeOf(neighbour);
        if (cut + 1 == last) continue;
        derived(0, cut + 1, length + closing - cost(cut, cut + 1), Origin::Turned, cut + 1, size_);
        if (cut == 0) continue;
        const Cost looped = length + closing - cost(cut - 1, cut);
        int tried = 0;
        for (const auto& [entering, other] : neighbours_.of(first_ + at(cut - 1))) {
            if (!isOwn(other)) continue;
            if (++tried > kLoopEntries) break;
            const int joint = placeOf(other);
            if (joint <= cut) continue;
            derived(0, joint - 1, looped + entering - cost(joint - 1, joint), Origin::Swapped, cut, joint);
            if (joint < last)
                derived(0, joint + 1, looped + entering - cost(joint, joint + 1), Origin::Turned, cut,
                        joint + 1);
        }
    }
    // A path whose ends are near is a cycle, which may be opened anywhere.
    if (size_ < 3 || length + cost(0, last) >= shortestCycle_) return;
    shortestCycle_ = length + cost(0, last);
    for (int joint = 1; joint < size_; ++joint)
        derived(joint, joint - 1, shortestCycle_ - cost(joint - 1, joint), Origin::Swapped, 0, joint);
}

Pairs KnownPaths::promising(int most) const {
    std::vector<std::pair<Cost, int>> ranked;
    for (int label : best_)
        if (label != kNone) ranked.emplace_back(estimate(labels_[label].pair), label);
    const auto bar = ranked.begin() + std::min(most, count(ranked)) - 1;
    std::nth_element(ranked.begin(), bar, ranked.end());
    Pairs pairs;
    for (int label : best_)
        if (label != kNone && std::pair(estimate(labels_[label].pair), label) <= *bar)
            pairs.push_back(labels_[label].pair);
    return pairs;
}

Pairs KnownPaths::byEstimate() const {
    Pairs pairs;
    for (int label : best_)
        if (label != kNone) pairs.push_back(labels_[label].pair);
    std::stable_sort(pairs.begin(), pairs.end(),
                     [&](const Pair& x, const Pair& y) { return estimate(x) < estimate(y); });
    return pairs;
}

void KnownPaths::append(int entry, int exit, Order& order) const {
    assert(slot(entry, exit) != kNone);
    std::vector<int> lineage{slot(entry, exit)};
    while (labels_[lineage.back()].origin != Origin::Offered)
        lineage.push_back(labels_[lineage.back()].parent);
    Path path = offered_[labels_[lineage.back()].parent];
    for (auto label = lineage.rbegin(); label != lineage.rend(); ++label)
        derive(labels_[*label], path.data());
    if (path.front() != entry) std::reverse(path.begin(), path.end());
    for (int stop : path) order.push_back(first_ + stop);
}
