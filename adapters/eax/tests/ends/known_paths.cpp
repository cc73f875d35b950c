#include "ends/known_paths.h"

#include <doctest/doctest.h>

#include "order/scattered.h"

TEST_CASE("derived paths have their stated lengths, and most are the shortest") {
    constexpr int kSize = 9;
    Random random(3);
    const Problem problem = scatteredProblem({kSize, 5}, random);
    const auto cost = [&](Stop a, Stop b) { return problem.baseCost(a, b); };
    const auto shortest = enumeratePaths(kSize, cost);
    Workers workers(1);
    const Neighbours neighbours(problem, Neighbours::Shape{8, 2, true}, workers);
    KnownPaths paths(problem, neighbours, 0, kSize);
    paths.offer(identityOrder(problem.size()), 0, pathLength(identityOrder(kSize), cost));
    paths.explore(kThoroughExpansions, Control(INFINITY));

    int optimal = 0;
    for (const auto& [entry, exit, length] : paths.byEstimate()) {
        Order path;
        paths.append(entry, exit, path);
        CHECK(std::is_permutation(path.begin(), path.end(), identityOrder(kSize).begin()));
        CHECK(std::pair(path.front(), path.back()) == std::pair(entry, exit));
        CHECK(pathLength(path, cost) == length);
        optimal += length == shortest[entry][exit];
    }
    CHECK(optimal >= 0.9 * kSize * (kSize - 1) / 2);
}
