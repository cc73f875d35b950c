// This file has simulated annealing on the order of the units. A move swaps two runs of units, or reverses
// one, or both. It is priced with the best entries and exits, and with the rules.
#pragma once

#include "directed/stops/annealing.h"
#include "directed/zones/order_space.h"

namespace directed {

// An order that begins with unit 0. The value of its score is its price, with the rules.
struct ScoredOrder {
    Order order;
    Score score = kWorst;
};

// The scale of temperatures: by how much the next best exchange at a junction of this order is typically
// dearer than the one before.
double typicalOrderLoss(const OrderSpace& space, const Order& order);

// The best order of one cooling. `start` begins with unit 0, and may break rules or split groups.
ScoredOrder annealOrder(const OrderSpace& space, const Order& start, Cooling cooling, Random& random,
                        const Control& control);

}  // namespace directed
