// gapsOf measures how much of a tour's length goes into long edges, and into edges between clusters.
#pragma once

#include "core/problem.h"

// Both are shares of the tour's length.
struct Gaps {
    double longEdges = 0;  // far longer than the mean
    double crossings = 0;  // between clusters
};

Gaps gapsOf(const Problem& problem, const Order& order);
