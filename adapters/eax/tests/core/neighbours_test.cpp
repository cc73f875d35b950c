#include <doctest/doctest.h>

#include "core/kdtree.h"
#include "samples.h"

namespace {

// The stops that pass the filter, nearest first, by looking at all of them.
template <typename Filter>
Order nearestByScan(const Problem& problem, Stop from, int most, Filter wanted) {
    Order stops;
    for (Stop stop = 0; stop < problem.size(); ++stop)
        if (stop != from && wanted(stop)) stops.push_back(stop);
    std::sort(stops.begin(), stops.end(),
              [&](Stop a, Stop b) { return problem.squared(from, a) < problem.squared(from, b); });
    stops.resize(std::min(most, count(stops)));
    return stops;
}

}  // namespace

TEST_CASE("the k-d tree finds the same stops as a scan") {
    const Problem problem = samples::plane(300, 5, 1);
    const Order stops = identityOrder(problem.size());
    KdTree tree(problem);
    const int root = tree.plant(stops.data(), stops.data() + stops.size());
    for (Stop from : stops) {
        const Nearest any = tree.search(root, from, 9, [](const KdTree::Box&) { return true; });
        REQUIRE(Order(any.begin(), any.end()) == nearestByScan(problem, from, 9, [](Stop) { return true; }));

        const Nearest late =
            tree.search(root, from, 4, [](const KdTree::Box& box) { return box.lastCluster >= 3; });
        REQUIRE(Order(late.begin(), late.end()) ==
                nearestByScan(problem, from, 4, [&](Stop stop) { return problem.cluster(stop) >= 3; }));
    }
}

TEST_CASE("a stop's neighbours are its nearest, cheapest first, and reach several other clusters") {
    const Problem plane = samples::plane(240, 6, 2);
    const Problem matrix = samples::asMatrix(plane);
    for (const Problem* problem : {&plane, &matrix}) {
        const Neighbours neighbours = samples::neighboursOf(*problem, 6, 4);
        for (Stop from = 0; from < plane.size(); ++from) {
            Order own, foreign;
            std::vector<char> reached(plane.clusters, false);
            Cost previous = 0;
            for (const auto& [cost, stop] : neighbours.of(from)) {
                REQUIRE(cost == plane.cost(from, stop));
                REQUIRE(cost >= std::exchange(previous, cost));
                (plane.cluster(stop) == plane.cluster(from) ? own : foreign).push_back(stop);
                reached[plane.cluster(stop)] = true;
            }
            const auto isOwn = [&](Stop stop) { return plane.cluster(stop) == plane.cluster(from); };
            REQUIRE(own == nearestByScan(plane, from, 6, isOwn));
            REQUIRE(count(foreign) == 4);
            foreign.resize(2);
            REQUIRE(foreign == nearestByScan(plane, from, 2, std::not_fn(isOwn)));
            REQUIRE(std::count(reached.begin(), reached.end(), true) >= 4);
        }
    }
}

TEST_CASE("a stop has a neighbour in each quadrant that holds one") {
    const Problem problem = samples::plane(200, 1, 3);
    Workers alone(1);
    Neighbours::Shape shape;
    shape.own = 5;
    shape.quadrants = true;
    const Neighbours neighbours(problem, shape, alone);
    for (Stop from = 0; from < problem.size(); ++from) {
        const auto quadrantOf = [&](Stop stop) {
            const Point &at = problem.sites[from].point, &other = problem.sites[stop].point;
            return 1 << (2 * (other[0] > at[0]) + (other[1] > at[1]));
        };
        int held = 0, listed = 0;
        for (Stop stop = 0; stop < problem.size(); ++stop) held |= stop == from ? 0 : quadrantOf(stop);
        for (const Neighbour& neighbour : neighbours.of(from)) listed |= quadrantOf(neighbour.stop);
        REQUIRE(listed == held);
    }
}
