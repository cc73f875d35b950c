// firstTour builds the locally optimal tour with which every method begins.
#pragma once

#include "plan/job.h"

// Leaves a locally optimal tour in the incumbent. Up to kMostExhaustiveStops, it is the shortest.
void firstTour(Job& job);

// Does the same with the skeleton's edges between clusters, unless it is empty. The incumbent may be empty,
// and stays so if the search halts.
void firstTourOn(Job& job, const Order& skeleton);

// Returns a tour through `stops` alone, which are those of `part`. It is that problem's first tour, after
// `improve` has worked on it.
Order tourOfPart(Job& job, const Problem& part, const std::vector<Stop>& stops,
                 const std::function<void(Job&)>& improve);
