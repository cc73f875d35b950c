// These functions describe a problem's clusters, for the plan to choose its stages by.
#pragma once

#include "core/problem.h"

// Whether the order of the clusters is free, and many of them are small enough to change their ends with it.
bool hasFreeOrder(const Problem& problem);

// Whether, besides, most stops lie in small clusters. The order is then the hard part of the problem.
bool isMostlyOrder(const Problem& problem);

// Whether, besides, one run on the order can take all the clusters.
bool suitsOrderRuns(const Problem& problem);

// Whether the clusters lie among each other, which shows in the tour's short edges between them.
bool clustersOverlap(const Problem& problem, const Order& tour);

// Up to `most`, how many of the problem's clusters the memory of one order search holds.
int affordableClusters(const Problem& problem, int most);
