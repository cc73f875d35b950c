#include "ends/end_search.h"

#include "ends/best_ends.h"

namespace {
constexpr int kMostClusters = 400;
constexpr int kMostStops = 20'000;
constexpr int kMostPairs = 6'000'000;  // of stops that share a cluster
constexpr int kLeastMeanSize = 3;
}  // namespace

bool suitsEndSearch(const Problem& problem) {
    if (problem.clusters < 2 || problem.clusters > std::min(kMostClusters, problem.size() / kLeastMeanSize))
        return false;
    return problem.size() <= kMostStops &&
           problem.sumOverSizes([](int size) { return size * size; }) <= kMostPairs;
}

std::vector<Order> toursWithBestEnds(SymmetricPaths& paths, const Order& tour, int expansionsPerStop,
                                     Workers& workers, const Control& control) {
    paths.tables.offer(tour);
    const Passages passages(paths, expansionsPerStop, workers, control);
    const Visits visits = passages.visitsOf(tour);
    const bool reorders = !paths.problem.ring && count(visits) <= kMostClustersInSubsets;
    const Adjacency adjacency(passages, visits, reorders ? Adjacency::All : Adjacency::AsVisited, control);
    if (control.halted()) return {};

    std::vector<Visits> results;
    if (reorders) {
        const Cost length = paths.problem.length(tour);
        results.resize(visits.size());
        workers.forEach(count(visits), [&](int index, int) {
            if (!control.halted())
                results[index] = bestOrderAndEnds(passages, adjacency, visits[index], length);
        });
    }
    results.push_back(bestEnds(passages, adjacency, paths.clusters.orderOf(tour)));

    std::vector<Order> tours;
    for (const Visits& result : results)
        if (!result.empty()) tours.push_back(passages.tourOf(result));
    return tours;
}
