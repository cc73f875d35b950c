// The search for rules on many stops with coordinates, which has no table of the whole problem. It mends a
// guide tour from the symmetric search, and improves the result by subproblems.
#pragma once

#include "directed/large/decomposition.h"

namespace directed {

// `witness` is as for mendedTour(). `onBetter` gets each better tour, also those that break a hard rule.
void solveFromGuide(const Whole& whole, const Order& guide, const Order& witness, const Settings& settings,
                    Workers& workers, const Control& control, StageLog& log,
                    const Decomposition::Listener& onBetter);

}  // namespace directed
