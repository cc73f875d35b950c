// Proposer draws rearrangements of an order of the clusters. Each has up to four cuts, and joins only
// clusters that are adjacent.
#pragma once

#include "core/random.h"
#include "ends/cluster_order.h"

class Proposer {
public:
    Proposer(const ClusterOrder& order, const Adjacency& adjacency, Random& random)
        : order_(order), adjacency_(adjacency), random_(random) {}

    // Most draws fail. After one that does not, move() holds it.
    bool draw();
    const Rearrangement& move() const { return move_; }

private:
    // An end is a cluster beside a cut: twice the cut's number for the one before it, and one more after it.
    int placeAt(int end) const { return order_.wrapped(cuts_[end / 2] + end % 2); }
    int clusterAt(int end) const { return order_.clusters()[placeAt(end)]; }
    bool areBeside(int place, int other) const;
    bool canJoin(int end, int other) const;
    void join(int end, int other) {
        joined_[end] = other;
        joined_[other] = end;
    }
    bool cut(int place);
    bool extend(int& loose);
    bool bridge();
    bool traceSegments();

    const ClusterOrder& order_;
    const Adjacency& adjacency_;
    Random& random_;
    int made_ = 0;
    std::array<int, kMostSegments> cuts_{};        // each lies after this place
    std::array<int, 2 * kMostSegments> joined_{};  // by end
    Rearrangement move_{};
};
