// These methods improve a tour window by window, in sweeps of rising effort.
#pragma once

#include "plan/job.h"

// Repeats `sweep`, which gets its number, for as long as `affordable` or a time limit allows.
void sweepUntilStalled(const Job& job, const std::function<bool(int)>& affordable,
                       const std::function<void(int)>& sweep);

// The plan for method=local, which uses iterated local search alone.
void kickUntilStalled(Job& job);

// The plan for a tour that is too large for one run of the genetic algorithm.
void searchWindows(Job& job);
