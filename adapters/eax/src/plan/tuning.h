// Tuning holds the numbers by which the plan chooses its stages and their effort, each with its reason.
#pragma once

#include "genetic/genetic.h"

struct Tuning {
    // ---- Which search applies

    // Beyond so many stops, a run on all of them takes longer than sweeps over windows that do as well.
    int mostWholeStops = 4000;
    // The same for a run on the order of all clusters.
    int mostWholeClusters = 1000;
    // With fewer clusters, runs on all stops mostly find their order, and a run on it only finishes them.
    int fewestClustersToOrder = 20;
    // With more clusters than this share of the stops, their order is hardly smaller than the tour.
    double mostClustersPerStop = 0.9;
    // In larger clusters, the paths inside are harder to find than the order.
    int largestSmallCluster = 60;

    // ---- Runs on all stops

    // The first population has `firstTours` and one more for every `stopsPerTour`. That mostly suffices for
    // the finishing stages to reach the optimum. The cap keeps the first good tour early.
    int firstTours = 24;
    int stopsPerTour = 22;
    int mostFirstTours = 90;
    // The table of paths keeps what each run has found, so several like runs do better than one large one.
    double stopsGrowth = 1.1;
    // Where small runs often agree on a worse tour, one that is twice as large escapes most of their traps.
    double mistrustedGrowth = 2;
    // GA-EAX gains little from more tours than this, at the sizes that one run takes.
    int fullPopulation = 340;
    // Tours in all runs, without a time limit.
    int stopsBudget = 1200;

    // ---- Runs on the order of all clusters

    // One run on all stops finds paths through the clusters that are too large for exact ones. Longer paths
    // are harder to find, so it has this many tours for each stop of the mean cluster.
    double fillingToursPerStop = 1.5;
    int firstOrderTours = 30;
    double orderGrowth = 1.7;
    // So many tours must confirm an order: two for each cluster, within these bounds.
    int leastOrderEvidence = 80;
    int mostOrderEvidence = 600;
    // Tours in all runs without a time limit, and those times the clusters.
    int mostOrderTours = 1500;
    double orderBudget = 400'000;
    // A small brood keeps the orders diverse. This is its share of `--param offspring`.
    double orderBrood = 0.4;

    // ---- Both kinds of run

    // So many tours must confirm the best where small runs often agree on a worse one.
    int strongEvidence = 400;
    // Clusters overlap if the edges between them are shorter than this share of the mean edge.
    double overlapCrossing = 0.75;
    // With a time limit, so many times the evidence is needed to leave it unused.
    int patienceWithLimit = 8;
    // No run is larger, which bounds the memory.
    int mostTours = 1000;

    // ---- The finishing stages

    // For each stop, a brief end search derives paths from so many others.
    int briefExpansions = 25;
    // varyCrossings evolves so many copies, and one more for every `stopsPerVariant`; a brief search half of
    // that.
    int fewestVariants = 10;
    int stopsPerVariant = 20;
    int mostVariants = 60;
    // The tables of paths are right for smaller clusters.
    int fewestPathStops = 15;
    // A larger cluster is cut into windows of this size, which costs less than a run on all of it.
    int mostPathStops = 400;
    // The population for one path grows with its stops, within these bounds.
    int stopsPerPathTour = 2;
    int fewestPathTours = 16;
    int mostPathTours = 100;
    // The population in those windows.
    int clusterWindowTours = 50;

    // ---- Sweeps over windows of stops

    // A region's tours stay in the cache, and it is large enough for its border to matter little.
    int regionStops = 3000;
    // Local search needs less memory for each stop, and flips in longer windows would be slow.
    int subPathStops = 5000;
    int firstRegionTours = 20;
    double regionGrowth = 1.4;
    // Stops times tours in all sweeps, without a time limit.
    double regionBudget = 4e6;
    // The same for the one run on all stops that fills the end search's tables.
    int fillingBudget = 400'000;
    // Before the first sweep, a few kicks and runs on the long edges gain most for their cost.
    double kicksPerStop = 0.1;
    int longEdgeRounds = 3;
    // Where long edges make up this share of the tour, as on circuit boards, the best places to cross the
    // gaps depend on each other over long distances. Regions are then wide, if the tour has so many of them.
    double wideRegionGaps = 0.02;
    int wideRegionStops = 15'000;
    int fewestWideRegions = 3;
    int mostWideRegions = 15;
    // With a time limit, a method rests after so many sweeps without a gain.
    int fruitlessSweeps = 10;

    // ---- Sweeps over windows of clusters

    int windowClusters = 2500;
    // The pairs of stops that share a cluster in one window. Each takes memory in the tables of paths.
    double windowPairs = 3e6;
    int firstWindowTours = 12;
    // Clusters times tours in all sweeps, without a time limit.
    double windowBudget = 600'000;
    // Up to so many clusters, a run on all of them still pays. It finds the best ways between distant towns.
    int mostClustersInOneRun = 8000;

    // ---- The first tour of a large problem

    // Plain local search is quick even in so large a window.
    int descentRegionStops = 25'000;
    int greedyNeighbours = 6;
    // Beyond so many stops the greedy lists set the peak of the memory, so each is one shorter.
    int hugeStops = 500'000;
    // The effort for the order of the clusters' centres stays small beside that for the whole tour.
    double centreKicksPerStop = 0.03;
    double mostKicksPerCentre = 10;
    int stopsPerCentreRound = 20'000;
    int mostCentreRounds = 5;

    // ---- Outlines of large clusters

    // The outlines together hold at most this share of the stops, and fit in one region.
    double outlineShare = 0.25;
    int fewestInOutline = 4;
    int mostInOutline = 150;
    int outlineTours = 30;
    // Clusters times tours, for a run on the order of the outlines.
    int outlineOrderBudget = 10'000;
    // These are shares of the tour's length. Below both, the clusters touch and are evenly filled, and the
    // order of their centres is as good.
    double leastOutlineCrossings = 0.002;
    double leastOutlineLongEdges = 0.005;
};

constexpr Tuning kTuning;

constexpr Pace kThoroughPace;

// For runs on all stops that the finishing stages complete.
constexpr Pace kBriefPace = [] {
    Pace pace;
    pace.barShare = 0.5;
    pace.singlePatience = 4;
    pace.block2Patience = 5;
    pace.skipPercent = 20;
    return pace;
}();

// For windows, which later sweeps pass over again.
constexpr Pace kHastyPace = [] {
    Pace pace;
    pace.barShare = 0.35;
    pace.singlePatience = 5;
    pace.block2Patience = 12;
    return pace;
}();

// For one cluster, whose best path may need a rare edge.
constexpr Pace kPathPace = [] {
    Pace pace = kHastyPace;
    pace.neighbours = 14;
    return pace;
}();
