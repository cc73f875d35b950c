// This file makes small problems for the tests of the order search, and solves their parts by enumeration.
#pragma once

#include "core/problem.h"
#include "core/random.h"

// Clusters of these sizes, with their stops at random places.
inline Problem scatteredProblem(const std::vector<int>& sizes, Random& random) {
    Problem problem;
    problem.clusters = count(sizes);
    for (int cluster = 0; cluster < count(sizes); ++cluster) {
        for (int index = 0; index < sizes[cluster]; ++index) {
            Site& site = problem.sites.emplace_back();
            site.point = {1.0 * random.below(1000), 1.0 * random.below(1000), 0};
            site.cluster = cluster;
        }
    }
    problem.hardenPenalty();
    return problem;
}

template <typename ArcCost>
Cost pathLength(const Order& path, ArcCost cost) {
    Cost length = 0;
    for (int place = 1; place < count(path); ++place) length += cost(path[place - 1], path[place]);
    return length;
}

// The length of the shortest path through stops 0 to `size` - 1, by entry and exit.
template <typename ArcCost>
std::vector<std::vector<Cost>> enumeratePaths(int size, ArcCost cost) {
    std::vector<std::vector<Cost>> shortest(size, std::vector<Cost>(size, kInfinite));
    Order path = identityOrder(size);
    do {
        Cost& known = shortest[path.front()][path.back()];
        known = std::min(known, pathLength(path, cost));
    } while (std::next_permutation(path.begin(), path.end()));
    return shortest;
}
