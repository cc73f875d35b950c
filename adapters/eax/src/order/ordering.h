// Ordering is the order search: it runs the genetic algorithm on the order of the clusters. Each order is
// priced with its best entries, exits and paths, so a cluster moves as easily as a stop does in a plain tour.
#pragma once

#include "genetic/genetic.h"
#include "paths/path_tables.h"
#include "paths/symmetric_clusters.h"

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

class Ordering {
public:
    // The problem has no ring, at least kFewestOrderedClusters, and no fixed edge inside a cluster.
    // A cluster has at most one fixed edge.
    Ordering(const Problem& problem, Workers& workers, const Control& control, Incumbent& incumbent);

    // Takes note of the tour's paths through the clusters.
    void offer(const Order& tour) { paths_.offer(tour); }

    // Local search, then one run as Genetic::run unless `size` is 0.
    // Returns whether it reached the incumbent's length by itself.
    bool run(int size, int children, Pace pace, Genetic::Start start, Random& random);

private:
    const Problem& problem_;
    Workers& workers_;
    const Control& control_;
    Incumbent& incumbent_;
    Neighbours neighbours_;
    SymmetricClusters clusters_;
    PathTables paths_;
};
