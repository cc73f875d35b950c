#include "order/exact_paths.h"

#include <doctest/doctest.h>

#include "order/scattered.h"

TEST_CASE("exact paths are those that enumeration finds") {
    Random random(1);
    for (int size : {2, 3, 5, 8, 9}) {
        const Problem problem = scatteredProblem({size}, random);
        const auto cost = [&](Stop a, Stop b) { return problem.baseCost(a, b); };
        const auto shortest = enumeratePaths(size, cost);
        ExactPaths exact;
        exact.pose(size, cost);
        for (int entry = 0; entry < size; ++entry) {
            for (int exit = 0; exit < size; ++exit) {
                if (entry == exit) continue;
                exact.solveFrom(entry / kLanes * kLanes);
                CHECK(exact.length(entry % kLanes, exit) == shortest[entry][exit]);
                Order path;
                exact.append(entry, exit, 0, path);
                CHECK(std::is_permutation(path.begin(), path.end(), identityOrder(size).begin()));
                CHECK(std::pair(path.front(), path.back()) == std::pair(entry, exit));
                CHECK(pathLength(path, cost) == shortest[entry][exit]);
            }
        }
    }
}
