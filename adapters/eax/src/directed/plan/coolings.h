// The stage that anneals the stops of good tours.
#pragma once

#include "directed/plan/search.h"

namespace directed {

// Warms and cools the best few of the elite, and returns the results. New tours fill in for any that it
// lacks.
std::vector<Tour> annealTours(Search& search, std::vector<Tour> elite, double effort);

}  // namespace directed
