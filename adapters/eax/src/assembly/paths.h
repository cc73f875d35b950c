// Paths: the shortest known path through one cluster for each pair of ends.
#pragma once

#include "core/control.h"
#include "core/neighbours.h"

// The two ends of a path or an edge, each counted from its cluster's first stop.
struct Pair {
    int a, b;
    Cost cost;
};

using Pairs = std::vector<Pair>;

constexpr int kThoroughExpansions = 70;  // for each stop of a cluster

class Paths {
public:
    // The cluster has the stops from `first` up to but not including `last`, and no fixed edge inside.
    Paths(const Problem& problem, const Neighbours& neighbours, Stop first, Stop last);

    Stop first() const { return first_; }
    int size() const { return size_; }

    // The cost of leaving the cluster from each stop by its cheapest edge, without the penalty.
    const std::vector<Cost>& waysOut() const { return wayOut_; }

    // Takes note of the path that this tour takes through the cluster from `place` onwards.
    void offer(const Order& order, int place, Cost cost);

    // Derives paths with other ends from the newly offered ones, the most promising first. Returns whether
    // there were any.
    bool explore(int expansionsPerStop, const Control& control);

    // The `most` pairs that promise the shortest tours.
    Pairs promising(int most) const;

    // All pairs, the most promising first.
    Pairs byPromise() const;

    // Appends the path from `entry` to `exit`.
    void append(int entry, int exit, Order& order) const;

private:
    using Path = std::vector<std::uint16_t>;

    // A derived path is its parent's, perhaps `mirrored`, with the stops from `cut` onwards in two pieces
    // that meet at `joint`. The pieces either change places, or each turns round where it is.
    enum class Origin : std::uint8_t { Offered, Swapped, Turned };
    struct Label {
        Pair pair;
        int parent;  // for an offered path, its number among those
        Origin origin = Origin::Offered;
        bool mirrored = false;
        std::uint16_t cut = 0, joint = 0;
    };

    int& slot(int a, int b) { return best_[std::min(a, b) * size_ + std::max(a, b)]; }
    int slot(int a, int b) const { return best_[std::min(a, b) * size_ + std::max(a, b)]; }
    Cost promise(const Pair& pair) const { return pair.cost + wayOut_[pair.a] + wayOut_[pair.b]; }
    bool add(const Label& label);
    void expand(int label, const std::uint16_t* path, bool mirrored);
    void derive(const Label& label, std::uint16_t* path) const;

    const Problem& problem_;
    const Neighbours& neighbours_;
    Stop first_;
    int size_;
    std::vector<Cost> wayOut_;
    std::vector<int> best_;  // the label of each pair of ends
    std::vector<Label> labels_;
    std::vector<Path> offered_;
    std::vector<std::pair<Cost, int>> waiting_;  // a heap of the labels that are still to be expanded
    std::vector<int> position_;                  // in the path that is being expanded
    Cost shortestCycle_ = kInfinite;
};
