// PricedOrder keeps the length of an order of the clusters, with the best entries and exits, up to date while
// junctions are exchanged.
//
// The state of a side says by how much each port is
// dearer as an exit than the cheapest, given the clusters behind. A state hardly depends on distant clusters,
// so a change needs to be followed for a few steps only. The length is the sum of what each step adds, round
// the tour in both directions. So it counts twice, and it leaves out the shortest path of each cluster.
#pragma once

#include "genetic/pricing.h"
#include "order/junctions.h"

// What all orders of one problem share, laid out for speed.
struct OrderLayout {
    struct Side {
        const Lanes* paths;  // towards it
        int first;           // block of its state
        short ports, blocks;
    };

    OrderLayout(const PathTables& tables, const Junctions& between);

    const PathTables& paths;
    const Junctions& junctions;
    std::vector<Side> sides;
    int blocks = 0;  // of all states
};

// The edges of an exchange join nodes, as Junctions defines them.
class PricedOrder final : public Pricing {
public:
    PricedOrder(const OrderLayout& layout, const Order& order);

    Cost length() const override { return length_; }
    Cost exchange(const Edge* removed, const Edge* added, int edges) override;
    Cost lossOf(Stop a, Stop b, Stop c, Stop d) const override;
    void keep() override;
    void undo() override;

    // The stops, with the best ends and paths, beginning at the entry side of this cluster. There is no
    // subtour.
    Order tourFrom(int cluster) const;

    // Writes the clusters from the first onwards, as far as the subtour that it lies on.
    void traceFromFirst(Order& order) const;

    // The side of a node that faces another node.
    int sideTowards(int node, int other) const {
        return directed_ ? node : entrySide(node) + (clusterOfSide(facing(entrySide(node))) != other);
    }
    int facing(int side) const { return sides_[side].to; }

    // What it costs to join the two sides, once, if that left their states as they are. If that is unlikely
    // to be below `bar`, the answer may be just `bar`.
    Cost joinCost(int side, int other, Cost bar = kInfinite) const {
        return joinCostVia(side, nullptr, 0, other, bar);
    }

    // The same by way of `length` clusters, which are entered by the sides in `via`.
    Cost joinCostVia(int side, const int* via, int length, int other, Cost bar = kInfinite) const;

    // The cheapest leg between the two sides, with its penalty.
    Cost leastJoinCost(int side, int other) const;

    // What the junction at this side, and the cluster that it leads into, add to the length in that
    // direction.
    Cost stepCost(int entry) const {
        return leastJoinCost(facing(entry), entry) + sides_[oppositeSide(entry)].added;
    }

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

    int nodeOf(int side) const { return directed_ ? side : clusterOfSide(side); }
    const Lanes* stateOf(int side) const { return &states_[layout_.sides[side].first]; }
    Cost sharedCost(int side, int other) const;
    Cost priceVia(int side, const int* via, int length, int other, Cost bar) const;
    void reach(int side, int port, Lanes* costs) const;
    Cost join(int side, int other);
    Cost cut(int side);
    void propagate(int side, int mostSteps);

    const OrderLayout& layout_;
    const bool directed_;
    std::vector<Side> sides_;
    std::vector<Lanes> states_;
    Cost length_ = 0, keptLength_ = 0;
    // As they were before each change, the latest last.
    std::vector<std::pair<int, Side>> oldSides_;
    std::vector<int> oldPlaces_;  // in states_
    std::vector<Lanes> oldStates_;
};
