// The top of the directed search: which stages run, and for how long. No decision reads the clock, so a seed
// gives the same tour on any machine.
#pragma once

#include "directed/plan/search.h"

namespace directed {

// Returns whether the best tour is proven optimal.
bool solve(Search& search, StageLog& stages);

}  // namespace directed
