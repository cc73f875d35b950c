// The stages of the plan that anneal the stops.
#pragma once

#include "directed/plan/search.h"

namespace directed {

// Temperatures, in typical losses.
constexpr double kHot = 1;
constexpr double kWarm = 0.6;
constexpr double kCold = 0.15;

// Anneals each of the tours again.
std::vector<Tour> rewarm(Search& search, const std::vector<Tour>& tours, Cooling cooling);

// Cools many new tours. Then keeps the best different ones, warms and cools those, and so on.
void race(Search& search, double effort);

// For long tours: cools the whole, and then stretches of it in parallel.
void refine(Search& search, double effort);

}  // namespace directed
