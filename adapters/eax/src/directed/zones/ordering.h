// This file anneals the order of the units, each order with its best entries and exits.
#pragma once

#include "directed/zones/passage.h"

namespace directed {

// The best tour of one cooling. The tables must know a path through every unit.
Tour reorder(const Context& context, const Zoning& zoning, Passage& passage, Order start, Cooling cooling,
             Random& random);

}  // namespace directed
