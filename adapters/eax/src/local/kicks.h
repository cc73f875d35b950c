// chainKicks is iterated local search. Each kick is a double bridge among near stops, inside one cluster or
// among whole clusters. It is kept if the local search that follows ends no longer than before.
#pragma once

#include "local/lin_kernighan.h"

// Improves `search.tour`, which is locally optimal, by up to `kicks` kicks near `centres`, or anywhere.
void chainKicks(const Problem& problem, const Neighbours& neighbours, LinKernighan& search,
                std::int64_t kicks, Random& random, const Control& control,
                const std::vector<Stop>& centres = {});
