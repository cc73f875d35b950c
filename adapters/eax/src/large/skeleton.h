// These functions pick a few stops to stand for each cluster of a large problem, and turn a tour of those
// into a skeleton: a valid tour of all stops that fixes the clusters' order, entries and exits.
#pragma once

#include "core/problem.h"

// A central stop of each cluster, in rising order.
std::vector<Stop> representatives(const Problem& problem);

// A valid tour that takes the clusters as `visits` (a tour of the representatives) does, with short edges
// between them. Inside the clusters it is not optimised.
Order skeletonTour(const Problem& problem, const Order& visits);

// Up to `most` stops of each cluster that outline it: each is the farthest from those before. In rising
// order.
std::vector<Stop> outlines(const Problem& problem, int most);
