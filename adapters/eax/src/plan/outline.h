// outlineTour chooses the order and the ends of clusters that are too large for a search of their paths.
//
// A path through so many stops costs much the same whatever its ends, unless they save it a gap between
// clumps. A few stops that outline each cluster mostly show that as well as all do.
#pragma once

#include "plan/job.h"

// Whether most stops lie in such clusters, and the incumbent leaves a new order something to gain.
bool needsOutline(const Job& job);

// Solves the problem on the outlines. The tour through those stops is a skeleton for a whole one.
Order outlineTour(Job& job);
