// This file runs the genetic algorithm of the symmetric search on orders of the units. Each unit is two stops
// there, its entry side and its exit side, with a fixed edge between them. So no crossover turns a unit
// round.
#pragma once

#include "directed/zones/order_space.h"

namespace directed {

// The best order that these breed, or an empty one if all split a group. All begin with unit 0.
Order breedOrders(const OrderSpace& space, const std::vector<Order>& orders, int children, Random& random,
                  Workers& workers, const Control& control);

}  // namespace directed
