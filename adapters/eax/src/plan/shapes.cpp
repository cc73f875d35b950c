#include "plan/shapes.h"

#include "large/gaps.h"
#include "paths/path_tables.h"
#include "plan/tuning.h"

bool hasFreeOrder(const Problem& problem) {
    const double movable = problem.sumOverSizes([](int size) { return size <= kMostExploredStops; });
    return !problem.ring && movable >= kTuning.fewestClustersToOrder &&
           problem.clusters < kTuning.mostClustersPerStop * problem.size();
}

bool isMostlyOrder(const Problem& problem) {
    return hasFreeOrder(problem) && problem.shareInClustersOver(kTuning.largestSmallCluster) < 0.5;
}

bool suitsOrderRuns(const Problem& problem) {
    return isMostlyOrder(problem) &&
           problem.clusters <= affordableClusters(problem, kTuning.mostWholeClusters);
}

bool clustersOverlap(const Problem& problem, const Order& tour) {
    const double edgesThatCross = static_cast<double>(problem.clusters) / problem.size();
    return gapsOf(problem, tour).crossings < kTuning.overlapCrossing * edgesThatCross;
}

int affordableClusters(const Problem& problem, int most) {
    // A cluster that is too large to explore keeps its two ends.
    const double pairs =
        problem.sumOverSizes([](int size) { return size > kMostExploredStops ? 4 : size * size; });
    return static_cast<int>(std::min<double>(most, kTuning.windowPairs / pairs * problem.clusters));
}
