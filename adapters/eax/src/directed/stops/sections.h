// Partition crossover for tours from a depot. Wherever two tours have served the same stops and stand at the
// same one, either can go on as the other does. That keeps the clusters and the precedence, which edge
// assembly crossover mostly breaks.
#pragma once

#include "directed/model/problem.h"

namespace directed {

// Replaces each section of `tour` by that of `other`, if that makes it better.
void takeBetterSections(const Problem& problem, Tour& tour, const Order& other);

}  // namespace directed
