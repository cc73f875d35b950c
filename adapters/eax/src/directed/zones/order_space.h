// OrderSpace holds what the searches of one turn share about the orders of the units: the tables that price
// them, the junctions that are worth trying, and the rules.
#pragma once

#include "directed/zones/covers.h"
#include "order/priced_order.h"

namespace directed {

// A broken hard rule costs more than any junction, and a group that is split costs more than many such rules.
constexpr Cost kBrokenRulePrice = 4 * kDearestJunction;
constexpr Cost kSplitPrice = kBrokenRulePrice << 12;

class OrderSpace {
public:
    OrderSpace(const Units& units, const PathTables& paths, const Covers& covers, Workers& workers);
    OrderSpace(const OrderSpace&) = delete;

    int size() const { return layout_.paths.size(); }
    const Covers& covers() const { return covers_; }
    const OrderLayout& layout() const { return layout_; }

    // The order as a symmetric problem on the sides of the units, with estimates as costs.
    const ::Problem& sides() const { return sides_; }

    // The estimate for a junction between two units, with its penalty for the groups that it leaves.
    Cost guess(int from, int to) const {
        return covers_.estimate(from, to) + sides_.shares(exitSide(from), entrySide(to)) * (kSplitPrice / 2);
    }

    // The sides that are worth joining to this one, the best first.
    const Order& near(int side) const { return near_[side]; }

    // They are over units, with prices in the unit of the tables.
    const std::vector<Clause>& clauses() const { return clauses_; }

private:
    Cost estimate(int side, int other) const;
    Order findNear(int side) const;

    const Covers& covers_;
    ::Problem sides_;
    Junctions junctions_;
    OrderLayout layout_;
    std::vector<Order> near_;
    std::vector<Clause> clauses_;
};

}  // namespace directed
