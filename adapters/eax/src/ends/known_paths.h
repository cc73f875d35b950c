// KnownPaths holds the shortest known path through one cluster for each pair of ends. It is given the paths
// of good tours, and derives paths for other ends from them.
#pragma once

#include <cassert>

#include "core/control.h"
#include "core/neighbours.h"

// The two ends of a path or an edge, each counted from its cluster's first stop.
struct Pair {
    int a, b;
    Cost cost;
};

using Pairs = std::vector<Pair>;

constexpr int kThoroughExpansions = 70;  // for each stop of a cluster

class KnownPaths {
public:
    // The cluster has the stops from `first` up to but not including `last`, and no fixed edge inside.
    KnownPaths(const Problem& problem, const Neighbours& neighbours, Stop first, Stop last);

    Stop first() const { return first_; }
    int size() const { return size_; }

    // The cost of leaving the cluster from each stop by its cheapest edge, without the penalty.
    const std::vector<Cost>& exitCosts() const { return exitCosts_; }

    // Takes note of the path that this tour takes through the cluster from `place` onwards.
    void offer(const Order& order, int place, Cost cost);

    // Derives paths with other ends from the newly offered ones, the most promising first. Returns whether
    // there were any.
    bool explore(int expansionsPerStop, const Control& control);

    // The `most` pairs with the lowest estimates. An estimate is a path and the cheapest edges out of its
    // ends.
    Pairs promising(int most) const;

    // All pairs, the most promising first.
    Pairs byEstimate() const;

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
    Cost estimate(const Pair& pair) const { return pair.cost + exitCosts_[pair.a] + exitCosts_[pair.b]; }
    bool add(const Label& label);
    void expand(int label, const std::uint16_t* path, bool mirrored);
    void derive(const Label& label, std::uint16_t* path) const;

    const Problem& problem_;
    const Neighbours& neighbours_;
    Stop first_;
    int size_;
    std::vector<Cost> exitCosts_;
    std::vector<int> best_;  // the label of each pair of ends
    std::vector<Label> labels_;
    std::vector<Path> offered_;
    std::vector<std::pair<Cost, int>> waiting_;  // a heap of the labels that are still to be expanded
    std::vector<int> position_;                  // in the path that is being expanded
    Cost shortestCycle_ = kInfinite;
};
