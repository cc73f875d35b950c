// This file has simulated annealing on the order of the clusters. Crossover on the stops seldom finds another
// order, since that pays only once the paths inside the clusters have followed. Here they follow at once.
#pragma once

#include "core/random.h"
#include "ends/order_costs.h"

struct Cooling {
    double hot, cold;   // temperatures
    int draws;          // of moves, at most
    std::int64_t work;  // for the costs of new orders, at most
};

std::vector<int> anneal(std::vector<int> order, const Adjacency& adjacency, OrderCosts& costs,
                        Cooling cooling, Random& random, const Control& control);
