// These are the searches that a sweep runs in each of its windows, and the stages that both plans make of
// them.
#pragma once

#include <set>

#include "plan/job.h"

// Lin-Kernighan, then a chain of kicks. Like the next, it refers to `job`, which must outlive it.
WindowSearch localSearch(const Job& job, double kicksPerStop);

// One hasty run of a population of `size`, with `broods` times the usual offspring.
WindowSearch geneticSearch(const Job& job, int size, int broods = 1);

// One hasty run on the order of the clusters. With a `size` of 0, it is local search alone.
WindowSearch orderSearch(const Job& job, int size, Genetic::Start start);

// Paths through clusters, each known by its two ends and its length.
using PathKeys = std::set<std::array<Cost, 3>>;

// Gives the path through each cluster of middling size a run of its own, between its neighbours. It passes
// over the paths in `evolved`, and adds the others.
void evolvePaths(Job& job, PathKeys& evolved);

// Runs a population of `size` in small windows, over the clusters of more than `least` stops.
void evolveLargeClusters(Job& job, int least, int size);

// Makes one sweep of orderSearch(), window by window.
void sweepOrder(Job& job, int size);
