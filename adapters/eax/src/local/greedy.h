// Greedy builds valid starting tours. The cheapest edges inside clusters form fragments, which a walk then
// joins.
#pragma once

#include "core/neighbours.h"
#include "core/random.h"

class Greedy {
public:
    Greedy(const Problem& problem, const Neighbours& neighbours);

    // Each edge is passed over with a chance of `skipPercent`, which makes tours differ.
    // With a `skeleton`, a valid tour, the edges between clusters are the skeleton's.
    Order build(Random& random, int skipPercent, const Order* skeleton = nullptr) const;

private:
    struct Edge {
        Cost cost;
        Stop a, b;
    };

    const Problem& problem_;
    std::vector<Edge> edges_;  // candidates inside clusters, cheapest first
};
