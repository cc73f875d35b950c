// Draws the consequences of the time windows before any LP is solved: narrower windows, stops that must come
// before others, and arcs that cannot be used.
#pragma once

#include "core/effort.h"
#include "core/problem.h"

// Fills in the timing's `soonest`, `deadline` and `quickest`, adds to `precedes`, and bars arcs. All of that
// holds for the valid tours that pay at most `affordable` for lateness. Returns false if there is no such
// tour.
bool tightenWindows(Problem& problem, Cost affordable, Effort& effort);

// Whether the cheapest path between any two ends of a cluster is also the best one for the windows.
bool cheapestIsQuickest(const Problem& problem, int cluster);
