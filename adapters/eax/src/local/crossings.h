// forceCrossing makes the tour pass between two clusters by an edge that it does not use yet, and repairs the
// paths inside them. Local search alone hardly ever moves a cluster's entry or exit far.
#pragma once

#include "local/lin_kernighan.h"

// `kicks` go to the stops that the repair touched. The tour stays as it was if no valid one results.
void forceCrossing(const Problem& problem, const Neighbours& neighbours, LinKernighan& search, int kicks,
                   Random& random, const Control& control);
