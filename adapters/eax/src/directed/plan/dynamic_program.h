// The exact method for small problems: dynamic programming over the sets of served stops (Held and Karp
// 1962), with labels that remember the time, and which clauses hold so far.
#pragma once

#include "directed/plan/search.h"

namespace directed {

constexpr int kMostDynamicProgramStops = 17;

// Offers the optimal tour, if there is one. Returns false if it had to give up: the clauses that are open at
// once multiply the states.
bool solveByDynamicProgram(Search& search);

}  // namespace directed
