// The order search runs the genetic algorithm on the order of the clusters. Each order is
// priced with its best entries, exits and paths, so a cluster moves as easily as a stop does in a plain tour.
#pragma once

#include "genetic/genetic.h"
#include "paths/symmetric_paths.h"

constexpr int kFewestOrderedClusters = 8;

// Greedy edges are chosen by estimates, so most are skipped: all tours would share the same errors.
constexpr Pace kThoroughOrderPace = [] {
    Pace pace{};
    pace.barShare = 0.65;
    pace.singlePatience = 10;
    pace.block2Patience = 12;
    pace.skipPercent = 80;
    return pace;
}();
constexpr Pace kHastyOrderPace = [] {
    Pace pace{};
    pace.barShare = 0.35;
    pace.singlePatience = 7;
    pace.block2Patience = 12;
    pace.skipPercent = 55;
    return pace;
}();

struct OrderRun {
    int size;      // of the population
    int children;  // of each pair
    Pace pace;
    Genetic::Start start;
};

// Makes a local search, then one run as Genetic::run unless its size is 0. Returns whether that reached the
// incumbent's length by itself.
//
// The problem has no ring, at least kFewestOrderedClusters, and no fixed edge inside a cluster. A cluster has
// at most one fixed edge.
bool searchOrder(SymmetricPaths& paths, const OrderRun& run, Incumbent& incumbent, Random& random,
                 Workers& workers, const Control& control);
