// This file joins the subtours of a cycle cover into one order, as in Karp's patching heuristic.
#pragma once

#include "directed/zones/order_space.h"

namespace directed {

// `next` gives the unit that follows each. The order begins with unit 0. It ignores the rules.
Order patch(const OrderSpace& space, const Order& next);

}  // namespace directed
