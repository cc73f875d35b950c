// The methods that search for the order of the clusters first, where those are many and small.
#pragma once

#include "plan/job.h"

constexpr int kFewestClustersToOrder = 20;
constexpr int kLargestSmallCluster = 60;

// Whether there is an order to search for, beyond that of the stops, and many clusters can change their ends
// for it.
bool hasFreeOrder(const Problem& problem);

// Whether that order is most of the problem.
bool isMostlyOrder(const Problem& problem);

// One sweep of runs on the order, window by window.
void sweepOrder(Job& job, int population);

// The whole method. The problem is mostly order.
void evolveOrder(Job& job);
