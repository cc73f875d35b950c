// The searches that a sweep runs in each of its windows. They refer to `job`, which must outlive them.
#pragma once

#include "plan/job.h"

// Lin-Kernighan, then a chain of kicks.
WindowSearch localSearch(const Job& job, double kicksPerStop);

// One hasty run of a population of `size`, with `broods` times the usual offspring.
WindowSearch geneticSearch(const Job& job, int size, int broods = 1);

// One hasty run of a population of `size` on the order of the clusters, which the window holds whole.
WindowSearch orderSearch(const Job& job, int size);

// Gives the path through each cluster of `least` to `most` stops a run of its own, between its present ends.
void evolvePaths(Job& job, int least, int most);

// Runs a population of `size` in windows of so many stops, over the clusters of more than `least`.
void evolveLargeClusters(Job& job, int least, int windowStops, int size);
