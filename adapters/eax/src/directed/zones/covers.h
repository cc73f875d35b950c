// Covers finds cheap cycle covers of the units, each unit with its own choice of ends. A cover is an order
// but for its subtours. The relaxation also yields an estimate for each junction.
//
// Where clusters are scattered, the best order differs from a good one along long chains of junctions and
// ends, which no small move follows. The subtours of a cover are then few, and cheap to join.
#pragma once

#include "directed/zones/messages.h"
#include "directed/zones/units.h"

namespace directed {

class Covers {
public:
    // The tables were last updated with `tour`. Nothing may be asked of it if `control` halts.
    Covers(const Units& units, const PathTables& paths, const Order& tour, Workers& workers,
           const Control& control);

    // The cheapest leg between two units with the prices of its ports, in the unit of the tables.
    Cost32 estimate(int from, int to) const { return estimates_[from * units_.size() + to]; }

    // The unit that follows each, in a cover for costs that are each raised by up to `noise`.
    Order draw(double noise, Random& random) const;

private:
    bool mayJoin(int from, int to) const { return groups_[from] != kNone && groups_[from] == groups_[to]; }
    Cost32 costOf(Cost leg) const;
    std::vector<Leg> legsOf(const Order& tour) const;
    template <typename Visitor>
    void forEachLeg(int from, int to, Visitor visit) const;
    void estimateAll(Workers& workers);
    std::vector<Leg> cheapestLegs(int side) const;
    void addLegs(Workers& workers);
    void settlePrices();
    Order matchByBelief(const Messages& messages) const;

    const Units& units_;
    const PathTables& paths_;
    const Control& control_;
    std::vector<int> groups_;  // of each unit; kNone if that is too small for a cover
    PortPrices prices_;
    std::vector<Cost32> estimates_;  // row by row
    std::vector<Leg> legs_;          // that a cover may use
    std::optional<Messages> messages_;
};

}  // namespace directed
