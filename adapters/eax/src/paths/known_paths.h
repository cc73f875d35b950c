// KnownPaths holds the shortest known path through one cluster for each pair of ends. It is given the paths
// of good tours. A best-first search derives paths for other ends from them, by moves at either end.
#pragma once

#include "core/control.h"
#include "paths/clusters.h"

// The two ends of a path or an edge, each counted from its cluster's first stop.
struct Pair {
    int a, b;
    Cost cost;
};

using Pairs = std::vector<Pair>;

constexpr int kThoroughExpansions = 70;  // for each stop of a cluster

class KnownPaths {
public:
    // `span` is one of the clusters, and has no fixed edge inside.
    KnownPaths(const Clusters& clusters, Span span);

    Stop first() const { return first_; }
    int size() const { return size_; }

    // The cost of leaving the cluster from each stop by its cheapest leg.
    const std::vector<Cost>& exitCosts() const { return exitCosts_; }

    // Takes note of the path that this tour takes through the cluster from `place` onwards.
    void offer(const Order& order, int place, Cost cost);

    // Derives paths from the newly offered ones, the most promising first.
    void explore(int expansionsPerStop, const Control& control);

    // The `most` pairs with the lowest estimates. An estimate is a path and the cheapest legs at its ends.
    Pairs promising(int most) const;

    // All pairs, the most promising first. Where costs are directed, a path leads from `a` to `b`.
    Pairs byEstimate() const;

    // Appends the path from `entry` to `exit`.
    void append(int entry, int exit, Order& order) const;

private:
    using Path = std::vector<std::uint16_t>;

    // A derived path is its parent with the stops from `cut` up to `end` in two pieces, which meet at
    // `joint`. The pieces change places, and one of them may turn round; or each turns round where it is.
    // With `atHead`, places count from the far end.
    enum class Origin : std::uint8_t { Offered, Swapped, SwappedFirstTurned, SwappedSecondTurned, Turned };
    struct Label {
        Pair pair;
        int parent;  // for an offered path, its number among those
        Origin origin = Origin::Offered;
        bool atHead = false;
        std::uint16_t cut = 0, joint = 0, end = 0;
    };

    // What an exploration needs to know about the cluster. It is too large to keep.
    struct Interior;
    class Expansion;

    int slotOf(int a, int b) const { return directed_ || a < b ? a * size_ + b : b * size_ + a; }
    Cost estimate(const Pair& pair) const { return pair.cost + entryCosts_[pair.a] + exitCosts_[pair.b]; }
    bool add(const Label& label);
    void derive(const Label& label, std::uint16_t* path) const;

    const Clusters& clusters_;
    bool directed_;
    Stop first_;
    int size_;
    std::vector<Cost> entryCosts_, exitCosts_;
    std::vector<int> best_;  // the label of each pair of ends
    std::vector<Label> labels_;
    std::vector<Path> offered_;
    std::vector<std::pair<Cost, int>> waiting_;  // a heap of the labels that are still to be expanded
    Cost shortestCycle_ = kInfinite;
};
