// Partition crossover for tours from a depot. Wherever two tours have served the same stops and stand at the
// same one, either can go on as the other does. That keeps the clusters and the precedence, which edge
// assembly crossover mostly breaks.
#pragma once

#include "directed/stops/route.h"

namespace directed {

// Replaces each section of `tour` by that of `other`, if that makes it better.
// Each try scores the whole tour, so only the sections that meet the places `within` are tried.
void takeBetterSections(const Problem& problem, Tour& tour, const Order& other,
                        Span within = {0, std::numeric_limits<int>::max()});

}  // namespace directed
