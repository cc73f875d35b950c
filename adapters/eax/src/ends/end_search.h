// The end search looks for better entries and exits of the clusters, and for a better order if they are few.
// It puts tours together from the best known paths through each cluster.
#pragma once

#include "paths/symmetric_paths.h"

// The time and the memory for the best order double with each cluster.
constexpr int kMostClustersInSubsets = 10;

// Whether the paths through this problem's clusters are few enough to list, and long enough to be worth it.
bool suitsEndSearch(const Problem& problem);

// Returns the best tours that the paths make, after deriving more of them. `tour` is valid, and `paths` knows
// all clusters of a problem that suits the end search.
std::vector<Order> toursWithBestEnds(SymmetricPaths& paths, const Order& tour, int expansionsPerStop,
                                     Workers& workers, const Control& control);
