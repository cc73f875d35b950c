// These plans improve a tour window by window, in sweeps of rising effort.
#pragma once

#include "plan/job.h"

// For a tour that is too large for one run of the genetic algorithm.
void searchRegions(Job& job);

// For a problem that isMostlyOrder(), with too many clusters for one run.
void searchOrderInWindows(Job& job);

// For method=local, which uses iterated local search alone.
void searchLocally(Job& job);
