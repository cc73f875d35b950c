// Zoning views the problem as an order of units, each with its table of paths. A unit is an innermost
// cluster. But where that is very large, or a rule looks inside it, each of its stops is a unit.
#pragma once

#include "directed/zones/paths.h"

namespace directed {

std::vector<Group> findUnits(const Problem& problem);

class Zoning {
public:
    Zoning(const Problem& problem, const std::vector<Group>& units, Workers& workers, const Control& control);

    int size() const { return count(paths_); }
    const Paths& paths(int unit) const { return *paths_[unit]; }
    Group stops(int unit) const { return paths_[unit]->zone(); }
    int unitOf(Stop stop) const { return units_[stop]; }

    const std::vector<Clause>& clauses() const { return clauses_; }  // over units, with the precedence
    int exits(int from, int to) const { return exits_[from * size() + to]; }
    Cost gap(int from, int to) const { return gaps_[from * size() + to]; }  // the lightest arc, without toll
    const Order& near(int unit) const { return near_[unit]; }

    // A tour read from the entry of a unit: the first at or after `place`.
    Order fromEntry(Order tour, int place) const;

    // Lets the tables learn from valid tours. Returns whether any changed.
    bool learn(const std::vector<Tour>& tours, Workers& workers, Random& random);

private:
    void translateRules(const Problem& problem);
    void measureFrom(const Problem& problem, int unit);

    std::vector<std::optional<Paths>> paths_;
    std::vector<int> units_, exits_;
    std::vector<Cost> gaps_;
    std::vector<Clause> clauses_;
    std::vector<Order> near_;
};

}  // namespace directed
