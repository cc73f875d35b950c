// Finds combs that are violated or nearly so, as blossoms of a support graph in which some sets are shrunk.
//
// A blossom is a handle with an odd number of the edges that leave it as teeth. It is violated when the sum
// of 1 - x over the teeth and x over the other leaving edges is less than 1.
#pragma once

#include "cuts/support.h"

// One randomised try, which shrinks about `share` of `tight` first. The combs have yet to be checked.
void findBlossoms(const Support& support, const std::vector<VertexSet>& tight, double share, Random& random,
                  std::vector<Comb>& found);
