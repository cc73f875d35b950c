// These functions choose the best entry and exit of every cluster, by dynamic programming.
#pragma once

#include "ends/adjacency.h"

// For this order of the clusters, in which neighbours are adjacent. Nothing if the passages do not join up.
Visits bestEnds(const Passages& passages, const Adjacency& adjacency, const std::vector<int>& order);

// For the best order too, of those that begin at the entry of `start`. All clusters are adjacent, and the
// time and the memory double with each. Nothing, or any tour, if none is as short as `most`.
Visits bestOrderAndEnds(const Passages& passages, const Adjacency& adjacency, Visit start, Cost most);
