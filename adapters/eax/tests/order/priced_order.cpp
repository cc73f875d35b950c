#include "order/priced_order.h"

#include <doctest/doctest.h>

#include "order/estimates.h"
#include "order/scattered.h"
#include "paths/symmetric_clusters.h"

TEST_CASE("the price of an order follows its exchanges") {
    Random random(2);
    std::vector<int> sizes(40);
    for (int& size : sizes) size = 1 + random.below(10);
    const Problem problem = scatteredProblem(sizes, random);
    Workers workers(1);
    const Neighbours neighbours(problem, Neighbours::Shape{8, 2, true}, workers);
    const SymmetricClusters clusters(problem, neighbours);
    PathTables paths(clusters);
    paths.update(identityOrder(problem.size()), workers, Control(INFINITY));
    const Estimates estimates(problem, neighbours, paths, identityOrder(problem.clusters), workers);
    const OrderLayout layout(paths, estimates.junctions());
    const auto tourLength = [&](const Order& order) {
        const Order tour = PricedOrder(layout, order).tourFrom(order.front());
        REQUIRE(problem.isValid(tour));
        return problem.length(tour);
    };

    Order order = identityOrder(problem.clusters);
    PricedOrder priced(layout, order);
    for (int step = 0; step < 100; ++step) {
        const int first = 1 + random.below(15);
        const int last = first + 2 + random.below(15);
        const Edge removed[] = {{order[first - 1], order[first]}, {order[last], order[last + 1]}};
        const Edge added[] = {{order[first - 1], order[last]}, {order[first], order[last + 1]}};
        Order changed = order;
        std::reverse(changed.begin() + first, changed.begin() + last + 1);
        CHECK(priced.exchange(removed, added, 2) == 2 * (tourLength(order) - tourLength(changed)));
        if (random.below(2) == 0) {
            priced.keep();
            order = changed;
        } else {
            priced.undo();
        }
        CHECK(priced.length() == PricedOrder(layout, order).length());
    }
}
