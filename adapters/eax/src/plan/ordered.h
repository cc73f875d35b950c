// These methods search for the order of the clusters first, where the clusters are many and small.
#pragma once

#include "plan/job.h"

constexpr int kFewestClustersToOrder = 20;
constexpr int kLargestSmallCluster = 60;

// Whether the order of the clusters is free, and many of them are small enough to change their ends with it.
bool hasFreeOrder(const Problem& problem);

// Whether, besides, most stops lie in small clusters.
bool isMostlyOrder(const Problem& problem);

// Makes one sweep of runs on the order, window by window.
void sweepOrder(Job& job, int population);

// The plan for a problem that isMostlyOrder().
void searchOrder(Job& job);
