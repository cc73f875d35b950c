// shortestTour finds the optimum of a problem of up to kMostExhaustiveStops, by dynamic programming over
// subsets.
#pragma once

#include "core/problem.h"

constexpr int kMostExhaustiveStops = 16;

Order shortestTour(const Problem& problem);
