// This file makes small problems for the tests of the order search.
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
