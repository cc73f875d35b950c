// start: the first good tour, which every method begins with.
#pragma once

#include "plan/job.h"

// Leaves a locally optimal tour in the incumbent. Up to kMostExhaustiveStops, it is the shortest.
void start(Job& job);

// The same with the skeleton's edges between clusters, if it has any. The incumbent may be empty, and stays
// so if the search halts.
void startOn(Job& job, const Order& skeleton);

// A tour through these stops alone, which are those of `part`: its first good one, after `improve`.
Order tourOfPart(Job& job, const Problem& part, const std::vector<Stop>& stops,
                 const std::function<void(Job&)>& improve);
