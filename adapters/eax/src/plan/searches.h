// These are the searches that a sweep runs in each of its windows, and the stages that both plans make of
// them.
#pragma once

#include <set>

#include "order/ordering.h"
#include "plan/job.h"

// Lin-Kernighan, then a chain of kicks. Like the next, it refers to `job`, which must outlive it.
WindowSearch localSearch(const Job& job, double kicksPerStop);

// One hasty run of a population of `size`, with `broods` times the usual offspring.
WindowSearch geneticSearch(const Job& job, int size, int broods = 1);

// Paths through clusters, each known by its two ends and its length.
using PathKeys = std::set<std::array<Cost, 3>>;

// Gives the path through each cluster of middling size a run of its own, between its present ends. It passes
// over the paths in `evolved`, and adds the others.
void evolvePaths(Job& job, PathKeys& evolved);

// Runs a population of `size` in small windows, over the clusters of more than `least` stops.
void evolveLargeClusters(Job& job, int least, int size);

// Makes one run on the order of all clusters. Returns the best length if the run reached it by itself, and
// else kInfinite.
Cost evolveOrder(Job& job, Ordering& ordering, int size, int children, Pace pace);

// Makes one sweep of runs on the order, window by window. With a `size` of 0, it is local search alone.
void sweepOrder(Job& job, int size);
