// Units presents a directed problem as Clusters. A unit is an innermost cluster. A stop is a unit by itself
// if it lies beside clusters, or if a rule that is not in the weights looks inside its cluster.
#pragma once

#include "directed/model/problem.h"
#include "paths/clusters.h"

namespace directed {

class Units final : public Clusters {
public:
    explicit Units(const Problem& problem);

    // The costs have no potentials and no tolls, since closed legs make those huge.
    Cost cost(Stop from, Stop to) const override { return problem_.plainWeight(from, to); }
    void fill(const Order& from, const Order& to, Cost* costs) const override;
    bool isFixed(Stop, Stop) const override { return false; }
    Order near(Stop stop, bool backwards) const override;
    Cost borderCost(Stop stop, bool backwards) const override;

    // The node of the problem's tree that directly holds the unit.
    int parent(int unit) const;

    // Whether it is one of several stops of an innermost cluster.
    bool isPartOfACluster(int unit) const;

    // The clauses and the precedence, with groups of units in place of groups of stops.
    std::vector<Clause> clauses() const;

    // A problem without costs whose stops are the sides of the units. A fixed edge joins the two sides of
    // each, and the clusters are the groups that hold units.
    ::Problem sides() const;

private:
    const Problem& problem_;
};

}  // namespace directed
