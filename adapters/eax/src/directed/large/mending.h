// Makes a tour keep the hard rules, and otherwise follow a guide: a good tour that ignores them.
//
// The children of each cluster are put in order by themselves. Those that must follow each other at once form
// chains. The chains are then taken as the guide passes them, lap after lap, each as soon as all that must
// come before it have been taken.
#pragma once

#include "directed/large/subproblem.h"

namespace directed {

// `witness` is any tour that keeps the hard rules, and tells which link of a hard clause to keep. If it is
// empty, the clauses with several links are ignored. The result always keeps the clusters, but must be
// scored.
Order mendedTour(const Whole& whole, const Order& guide, const Order& witness);

}  // namespace directed
