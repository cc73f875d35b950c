// PricedOrder keeps the length of an order of the clusters, with the best entries and exits, up to date while
// junctions are exchanged.
//
// Each cluster has two sides, one towards each neighbour. The state of a side says by how much each port is
// dearer as an exit than the cheapest, given the clusters behind. A state hardly depends on distant clusters,
// so a change needs to be followed for a few steps only. The length is the sum of what each step adds, round
// the tour in both directions. So it counts twice, and it leaves out the shortest path of each cluster.
#pragma once

#include "genetic/pricing.h"
#include "order/junctions.h"

// What all orders of one problem share, laid out for speed.
struct OrderLayout {
    struct Cluster {
        const Lanes* paths;
        int first;  // of its two states
        short ports, blocks;
    };

    OrderLayout(const PathTables& paths, const Junctions& junctions);

    const Junctions& junctions;
    std::vector<Cluster> clusters;
    int blocks = 0;
};

class PricedOrder final : public Pricing {
public:
    PricedOrder(const OrderLayout& layout, const Order& order);

    Cost length() const override { return length_; }
    Cost exchange(const Edge* removed, const Edge* added, int edges) override;
    Cost lossOf(Stop a, Stop b, Stop c, Stop d) const override;
    void keep() override;
    void undo() override;

    // The ports by which `order`, which is this one, best enters and leaves each of its clusters.
    std::vector<std::pair<int, int>> ends(const Order& order) const;

    // A side is a way out of a cluster. Those of cluster c have the numbers 2c and 2c + 1.
    int sideTowards(int cluster, int other) const {
        return 2 * cluster + (sides_[2 * cluster].to >> 1 != other);
    }
    int facing(int side) const { return sides_[side].to; }

    // What it costs to join the two sides, once, if that left their states as they are. If that is unlikely
    // to be below `bar`, the answer may be just `bar`.
    Cost joinCost(int side, int other, Cost bar = kInfinite) const {
        return joinCostVia(side, kNone, 0, other, bar);
    }

    // The same by way of `length` clusters of the order, from the side `entry` onwards.
    Cost joinCostVia(int side, int entry, int length, int other, Cost bar = kInfinite) const;

    // Of the exchanges that are not yet kept.
    template <typename Visitor>
    void forChangedSides(Visitor visit) const {
        for (const auto& old : oldSides_) visit(old.first);
    }

private:
    struct Side {
        int to;              // the side that faces it
        Cost32 added;        // by the step that made its state, beyond what the junction's cells share
        const Lanes* cells;  // of the junction, if it is kept
    };

    int stateAt(int side) const {
        const auto& cluster = layout_.clusters[side >> 1];
        return cluster.first + (side & 1) * cluster.blocks;
    }
    Cost join(int side, int other);
    Cost priceVia(int side, int entry, int length, int other, Cost bar) const;
    Cost cut(int side);
    void propagate(int side, int mostSteps);

    const OrderLayout& layout_;
    std::vector<Side> sides_;
    std::vector<Lanes> states_;
    Cost length_ = 0, keptLength_ = 0;
    // As they were before each change, the latest last.
    std::vector<std::pair<int, Side>> oldSides_;
    std::vector<int> oldPlaces_;  // in states_
    std::vector<Lanes> oldStates_;
};
