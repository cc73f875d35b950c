// How much of a tour goes into crossing gaps.
#pragma once

#include "core/problem.h"

// Shares of its length.
struct Gaps {
    double longEdges = 0;  // far longer than the mean
    double crossings = 0;  // between clusters
};

Gaps gapsOf(const Problem& problem, const Order& order);
