// This file has the local search on an order of the clusters: sequential 3-opt moves, and moves of one or two
// clusters. It uses true prices, since estimates would miss many junctions that the best orders use.
#pragma once

#include "core/neighbours.h"
#include "core/random.h"
#include "order/priced_order.h"

Order descend(const OrderLayout& layout, const Neighbours& candidates, const Order& order, Random& random,
              const Control& control);
