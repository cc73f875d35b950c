// curveOrder lists the stops along a Hilbert curve, group by group at every level. That is a valid tour, and
// as a numbering it keeps near stops near in memory.
#pragma once

#include "core/problem.h"

Order curveOrder(const Problem& problem);
