// Seeded problems and tours for the unit tests of the symmetric search.
#pragma once

#include "core/neighbours.h"
#include "core/random.h"

namespace samples {

constexpr double kNoLimit = HUGE_VAL;

// Stops on a square, in clusters of equal size with adjacent numbers. Each cluster overlaps the next.
inline Problem plane(int stops, int clusters, std::uint64_t seed) {
    Random random(seed);
    Problem problem;
    problem.clusters = clusters;
    for (Stop stop = 0; stop < stops; ++stop) {
        Site& site = problem.sites.emplace_back();
        site.cluster = stop * clusters / stops;
        site.point[0] = 300'000.0 * site.cluster + random.below(1'000'000);
        site.point[1] = random.below(1'000'000);
    }
    problem.hardenPenalty();
    return problem;
}

// The same problem, with its costs given as a matrix.
inline Problem asMatrix(const Problem& problem) {
    Problem copy = problem.restrictedTo(identityOrder(problem.size()));
    for (Stop a = 0; a < problem.size(); ++a)
        for (Stop b = 0; b < problem.size(); ++b) copy.matrix.push_back(problem.baseCost(a, b));
    copy.metric = Metric::Matrix;
    return copy;
}

// A valid tour that is otherwise random.
inline Order shuffledTour(const Problem& problem, Random& random) {
    Order ranks = identityOrder(problem.clusters);
    random.shuffle(ranks);
    Order order = identityOrder(problem.size());
    random.shuffle(order);
    std::stable_sort(order.begin(), order.end(),
                     [&](Stop a, Stop b) { return ranks[problem.cluster(a)] < ranks[problem.cluster(b)]; });
    return order;
}

inline bool isPermutation(Order order, int size) {
    std::sort(order.begin(), order.end());
    return order == identityOrder(size);
}

inline Neighbours neighboursOf(const Problem& problem, int own = 8, int foreign = 4) {
    Workers alone(1);
    Neighbours::Shape shape;
    shape.own = own;
    shape.foreign = foreign;
    return Neighbours(problem, shape, alone);
}

}  // namespace samples
