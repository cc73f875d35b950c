// Finds violated subtour cuts: sets of vertices whose boundary in the support graph is less than 2.
#pragma once

#include "core/effort.h"
#include "cuts/support.h"

struct Subtours {
    std::vector<VertexSet> violated;
    std::vector<VertexSet> narrow;  // sets with a small boundary that were met on the way
};

// By shrinking (Padberg and Rinaldi) and adjacency orders (Nagamochi and Ibaraki), which misses no last
// violated cut that keeps the units whole; and by flows between units, for those that split some.
Subtours findSubtours(const Support& support, Random& random, Effort& effort);
