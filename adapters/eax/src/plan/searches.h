// The searches that a sweep runs in each of its windows. They refer to `job`, which must outlive them.
#pragma once

#include "plan/job.h"

// Lin-Kernighan, then a chain of kicks.
WindowSearch localSearch(const Job& job, double kicksPerStop);

// One hasty run of a population of `size`, with `broods` times the usual offspring.
WindowSearch geneticSearch(const Job& job, int size, int broods = 1);

// One run on the path through a cluster, with a population that grows with its stops.
WindowSearch pathSearch(const Job& job);

// One hasty run of a population of `size` on the order of the clusters, which the window holds whole.
WindowSearch orderSearch(const Job& job, int size);
