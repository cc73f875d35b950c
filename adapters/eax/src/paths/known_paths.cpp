#include "paths/known_paths.h"

namespace {
constexpr int kLoopEntries = 5;  // neighbours that are tried
constexpr int kMostStoredStops = 8'000'000;
constexpr int kExpansionsBetweenClockReadings = 256;
constexpr Work kWorkOfAnExpansion = 1500;
constexpr Work kWorkOfAStopInTheMiddle = 60;
}  // namespace

struct KnownPaths::Interior {
    std::vector<Cost> costs;      // row by row
    std::vector<Order> near[2];   // as Clusters::near gives them, forwards and backwards
    std::vector<int> places;      // of the stops in the path that is being expanded
    std::vector<Cost> turnCosts;  // what that path costs more up to each place, if it is walked backwards

    Interior(const Clusters& clusters, Stop first, int size)
        : costs(size * size), places(size), turnCosts(size) {
        Order stops = identityOrder(size);
        for (Stop& stop : stops) stop += first;
        clusters.fill(stops, stops, costs.data());
        for (const bool backwards : {false, true})
            for (Stop stop : stops)
                for (Stop& other : near[backwards].emplace_back(clusters.near(stop, backwards)))
                    other -= first;
    }
};

// Derives paths from that of one label. With `atHead` the path is read backwards, and so is each leg.
class KnownPaths::Expansion {
public:
    Expansion(KnownPaths& paths, Interior& interior, int label, const std::uint16_t* path, bool atHead)
        : paths_(paths),
          interior_(interior),
          label_(label),
          path_(path),
          atHead_(atHead),
          last_(paths.size_ - 1),
          length_(paths.labels_[label].pair.cost) {
        std::vector<Cost>& sums = interior.turnCosts;
        for (int place = 1; place <= last_ && paths.directed_; ++place)
            sums[place] = sums[place - 1] + cost(place, place - 1) - cost(place - 1, place);
    }

    // Joins the last stop to a neighbour. That frees the stop after the neighbour to be the new end; or it
    // closes a loop, which the stop before the neighbour then enters elsewhere.
    void moveEnd() {
        for (int neighbour : near(last_)) {
            const int cut = placeOf(neighbour);
            if (cut + 1 < last_) {
                const Cost change = cost(cut, last_) - cost(cut, cut + 1) + turnCost(cut + 1, last_);
                derive(0, cut + 1, change, Origin::Turned, {cut + 1, last_ + 1, last_ + 1});
            }
            if (cut > 0 && (cut + 1 < last_ || paths_.directed_)) enterLoop(cut);
            if (cut + 1 < last_ && paths_.directed_) moveTail(cut);
        }
        for (int cut = 1; cut < last_ && paths_.directed_; ++cut) {
            const Cost closed = cost(cut - 1, cut + 1) - cost(cut - 1, cut) - cost(cut, cut + 1);
            derive(0, cut, closed + cost(last_, cut), Origin::Swapped, {cut, cut + 1, last_ + 1});
        }
        openCycle();
    }

    void turnWhole() { derive(last_, 0, turnCost(0, last_), Origin::Turned, {0, last_ + 1, last_ + 1}); }

    // Looks for a shorter path between the same ends, by turning one piece round or by swapping two.
    bool improveMiddle() {
        for (int a = 0; a < last_; ++a) {
            for (int neighbour : near(a)) {
                const int joined = placeOf(neighbour);
                const Cost change = cost(a, joined) - cost(a, a + 1);
                if (change >= 0) break;
                if (turnBetween(std::min(a, joined), std::max(a, joined)) ||
                    swapPieces(a, joined - 1, change))
                    return true;
            }
        }
        return false;
    }

private:
    struct Cuts {
        int cut, joint, end;
    };

    int at(int place) const { return path_[atHead_ ? last_ - place : place]; }
    int placeOf(int stop) const { return atHead_ ? last_ - interior_.places[stop] : interior_.places[stop]; }
    const Order& near(int place) const { return interior_.near[atHead_][at(place)]; }
    Cost cost(int from, int to) const {
        return interior_.costs[at(atHead_ ? to : from) * (last_ + 1) + at(atHead_ ? from : to)];
    }
    Cost turnCost(int first, int last) const {
        return interior_.turnCosts[last] - interior_.turnCosts[first];
    }

    // The new path begins and ends with the stops at these places. Returns whether it is the best between
    // them.
    bool derive(int first, int last, Cost change, Origin origin, Cuts cuts) {
        Label fresh{{at(first), at(last), length_ + change}, label_};
        if (atHead_ && paths_.directed_) std::swap(fresh.pair.a, fresh.pair.b);
        fresh.origin = origin;
        fresh.atHead = atHead_;
        fresh.cut = static_cast<std::uint16_t>(cuts.cut);
        fresh.joint = static_cast<std::uint16_t>(cuts.joint);
        fresh.end = static_cast<std::uint16_t>(cuts.end);
        return paths_.add(fresh);
    }

    // The loop has the stops from `cut` to the last.
    void enterLoop(int cut) {
        const Order& entries = near(cut - 1);
        for (int rank = 0; rank < std::min(count(entries), kLoopEntries); ++rank) {
            const int joint = placeOf(entries[rank]);
            if (joint <= cut) continue;
            const Cost entered = cost(cut - 1, joint) - cost(cut - 1, cut);
            derive(0, joint - 1, entered + cost(last_, cut) - cost(joint - 1, joint), Origin::Swapped,
                   {cut, joint, last_ + 1});
            if (joint == last_) continue;
            const Cost turns = turnCost(cut, joint) + turnCost(joint + 1, last_);
            derive(0, joint + 1, entered + cost(cut, last_) - cost(joint, joint + 1) + turns, Origin::Turned,
                   {cut, joint + 1, last_ + 1});
        }
    }

    // Joins the last stop to the one at `place`, and the stop after that to another of its neighbours. One
    // piece turns round.
    void moveTail(int place) {
        const int tail = place + 1;
        const Cost cutOff = -cost(place, tail);
        for (int neighbour : interior_.near[!atHead_][at(tail)]) {
            const int other = placeOf(neighbour);
            if (other < place) {
                const Cost joins = cost(other, tail) + cost(last_, place) - cost(other, other + 1);
                derive(0, other + 1, cutOff + joins + turnCost(other + 1, place), Origin::SwappedFirstTurned,
                       {other + 1, tail, last_ + 1});
            } else if (other > tail) {
                const Cost joins = cost(place, last_) + cost(other, tail) - cost(other - 1, other);
                derive(0, other - 1, cutOff + joins + turnCost(other, last_), Origin::SwappedSecondTurned,
                       {tail, other, last_ + 1});
            }
        }
    }

    // A path whose ends are near is a cycle, which may be opened anywhere.
    void openCycle() {
        const Cost closing = cost(last_, 0);
        if (last_ < 2 || length_ + closing >= paths_.shortestCycle_) return;
        paths_.shortestCycle_ = length_ + closing;
        for (int joint = 1; joint <= last_; ++joint)
            derive(joint, joint - 1, closing - cost(joint - 1, joint), Origin::Swapped,
                   {0, joint, last_ + 1});
    }

    // Turns round the stops after `a` up to `b`.
    bool turnBetween(int a, int b) {
        if (b == last_) return false;
        const Cost change =
            cost(a, b) + cost(a + 1, b + 1) - cost(a, a + 1) - cost(b, b + 1) + turnCost(a + 1, b);
        return change < 0 && derive(0, last_, change, Origin::Turned, {a + 1, b + 1, b + 1});
    }

    // The path is cut after `a` and `b`, and `a` leads on where `b` did, which has changed its length so far.
    bool swapPieces(int a, int b, Cost soFar) {
        if (b < 0) return false;
        for (int neighbour : near(b)) {
            const int c = placeOf(neighbour) - 1;
            const Cost open = soFar + cost(b, c + 1) - cost(b, b + 1);
            if (open >= 0) break;
            if (c < 0 || (a < b) + (b < c) + (c < a) != 2) continue;
            const Cost change = open + cost(c, a + 1) - cost(c, c + 1);
            const auto [i, k] = std::minmax({a, b, c});
            if (change < 0)
                return derive(0, last_, change, Origin::Swapped, {i + 1, a + b + c - i - k + 1, k + 1});
        }
        return false;
    }

    KnownPaths& paths_;
    Interior& interior_;
    const int label_;
    const std::uint16_t* const path_;
    const bool atHead_;
    const int last_;
    const Cost length_;
};

KnownPaths::KnownPaths(const Clusters& clusters, Span span)
    : clusters_(clusters),
      directed_(clusters.directed()),
      first_(span.first),
      size_(span.second - span.first),
      best_(size_ * size_, kNone) {
    for (Stop stop = span.first; stop < span.second; ++stop) {
        entryCosts_.push_back(clusters.borderCost(stop, true));
        exitCosts_.push_back(clusters.borderCost(stop, false));
    }
}

bool KnownPaths::add(const Label& label) {
    int& best = best_[slotOf(label.pair.a, label.pair.b)];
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
    if (label.atHead) std::reverse(path, path + size_);
    const Origin origin = label.origin;
    if (origin == Origin::Turned || origin == Origin::SwappedFirstTurned)
        std::reverse(path + label.cut, path + label.joint);
    if (origin == Origin::Turned || origin == Origin::SwappedSecondTurned)
        std::reverse(path + label.joint, path + label.end);
    if (origin != Origin::Turned) std::rotate(path + label.cut, path + label.joint, path + label.end);
    if (label.atHead && directed_) std::reverse(path, path + size_);
}

void KnownPaths::explore(int expansionsPerStop, const Control& control) {
    if (waiting_.empty()) return;
    const int directions = directed_ ? 2 : 1;
    const int most = std::min(directions * expansionsPerStop * size_, kMostStoredStops / size_);
    Interior interior(clusters_, first_, size_);
    Path store;                 // the expanded paths, one after another
    std::vector<int> storedAt;  // by label
    int expanded = 0;
    while (expanded < most && !waiting_.empty()) {
        std::pop_heap(waiting_.begin(), waiting_.end());
        const int index = waiting_.back().second;
        waiting_.pop_back();
        const Label label = labels_[index];
        if (best_[slotOf(label.pair.a, label.pair.b)] != index) continue;
        if (++expanded % kExpansionsBetweenClockReadings == 0 && control.halted()) break;

        storedAt.resize(labels_.size());
        storedAt[index] = count(store);
        store.resize(store.size() + size_);
        std::uint16_t* path = store.data() + storedAt[index];
        const bool offered = label.origin == Origin::Offered;
        std::copy_n(offered ? offered_[label.parent].data() : store.data() + storedAt[label.parent], size_,
                    path);
        derive(label, path);
        assert(path[0] == label.pair.a && path[size_ - 1] == label.pair.b);
        for (int place = 0; place < size_; ++place) interior.places[path[place]] = place;
        // Few moves may turn a directed piece round, so those at the ends are too weak to mend the middle.
        Expansion forwards(*this, interior, index, path, false);
        if (directed_ && forwards.improveMiddle()) continue;
        if (directed_) forwards.turnWhole();
        forwards.moveEnd();
        Expansion(*this, interior, index, path, true).moveEnd();
    }
    waiting_.clear();
    control.addWork(expanded * (kWorkOfAnExpansion + (directed_ ? size_ * kWorkOfAStopInTheMiddle : 0)));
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
    assert(best_[slotOf(entry, exit)] != kNone);
    std::vector<int> lineage{best_[slotOf(entry, exit)]};
    while (labels_[lineage.back()].origin != Origin::Offered)
        lineage.push_back(labels_[lineage.back()].parent);
    Path path = offered_[labels_[lineage.back()].parent];
    for (auto label = lineage.rbegin(); label != lineage.rend(); ++label)
        derive(labels_[*label], path.data());
    if (path.front() != entry) std::reverse(path.begin(), path.end());
    for (int stop : path) order.push_back(first_ + stop);
}
