// Dynamic programming for problems with time windows. It extends paths from the depot one stop at a time.
//
// A *label* is such a path. It dominates another with the same stops, the same last stop and the same clauses
// kept, if it is neither later nor dearer. Tight windows leave few labels, and the root LP's reduced costs
// prune more of them.
#pragma once

#include "core/effort.h"
#include "core/problem.h"
#include "search/goal.h"

// What an LP proves: the travel and the rules of a tour cost at least `base` plus the reduced costs of its
// arcs.
struct ArcBounds {
    struct Arc {
        int to;
        Fixed reduced;  // not negative
    };

    Fixed base = 0;
    std::vector<std::vector<Arc>> arcs;  // from each stop; a tour under the cutoff uses no other
};

// Offers the best tours that it finds with at most `width` labels of each length. Returns a bound on all
// tours, which is the goal's cutoff if no label had to be dropped. The windows must have been tightened.
Cost searchLabels(const Problem& problem, const ArcBounds& bounds, int width, Goal& goal, Effort& effort);
