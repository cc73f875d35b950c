#include "ends/cluster_order.h"

#include <doctest/doctest.h>

#include "ends/best_ends.h"
#include "ends/proposer.h"
#include "order/scattered.h"

TEST_CASE("a rearrangement costs what the rearranged order does") {
    Random random(4);
    const Problem problem = scatteredProblem(std::vector<int>(40, 6), random);
    const Control control(INFINITY);
    Workers workers(1);
    const Neighbours neighbours(problem, Neighbours::Shape{8, 2, true}, workers);
    Passages passages(problem, neighbours);
    const Visits visits = passages.offer(identityOrder(problem.size()));
    passages.explore(kThoroughExpansions, workers, control);
    const Adjacency adjacency(passages, {}, visits, Adjacency::All, control);
    OrderCosts costs(passages, adjacency);
    ClusterOrder order(costs, identityOrder(problem.clusters));
    Proposer proposer(order, adjacency, random);

    // The price rests on a lead-in of a few clusters, which now and then is too short.
    int right = 0;
    for (int moves = 0; moves < 100;) {
        if (!proposer.draw()) continue;
        const Cost price = order.costAfter(proposer.move());
        order.apply(proposer.move());
        right += price == problem.length(passages.tourOf(bestEnds(passages, adjacency, order.clusters())));
        ++moves;
    }
    CHECK(right >= 80);
}
