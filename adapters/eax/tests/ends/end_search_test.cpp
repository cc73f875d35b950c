#include "ends/end_search.h"

#include <doctest/doctest.h>

#include "local/exhaustive.h"
#include "order/ordering.h"
#include "order/scattered.h"

namespace {

// The shortest of the tours that the end search puts together.
Cost bestOfEndSearch(SymmetricPaths& paths, const Order& tour, Workers& workers) {
    Cost best = kInfinite;
    for (const Order& found :
         toursWithBestEnds(paths, tour, kThoroughExpansions, workers, Control(INFINITY))) {
        REQUIRE(paths.problem.isValid(found));
        best = std::min(best, paths.problem.length(found));
    }
    return best;
}

}  // namespace

TEST_CASE("from one entry of the shortest tour, the end search finds the order and the other ends") {
    Workers workers(1);
    for (int seed = 0; seed < 10; ++seed) {
        Random random(seed);
        const Problem problem = scatteredProblem({1, 3, 3, 2, 3}, random);
        SymmetricPaths paths(problem, workers, PathTables::Known::All);
        CHECK(bestOfEndSearch(paths, identityOrder(problem.size()), workers) ==
              problem.length(shortestTour(problem)));
    }
}

TEST_CASE("the end search and the order search give an order the same price") {
    Workers workers(1);
    Random random(3);
    const Problem problem = scatteredProblem(std::vector<int>(30, 3), random);
    SymmetricPaths paths(problem, workers, PathTables::Known::All);
    Incumbent best(problem);
    best.offer(identityOrder(problem.size()));
    const Cost first = best.length();
    searchOrder(paths, {0, 1, kHastyOrderPace, Genetic::Afresh}, best, random, workers, Control(INFINITY));
    CHECK(best.length() < first);
    CHECK(bestOfEndSearch(paths, best.order(), workers) == best.length());
}
