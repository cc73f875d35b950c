// Finds infeasible-path cuts: paths of the LP solution that miss a window however early they start. A tour
// cannot use all the columns of such a path.
#pragma once

#include "core/effort.h"
#include "model/model.h"

// `affordable` is the most that a tour of interest can pay for lateness. If the solution is a tour that
// `wasOffered` to the goal, it is of no more interest, and is cut off if it is late at all.
Cuts findLatePaths(const Model& model, const Entries& solution, Cost affordable, bool wasOffered,
                   Effort& effort);
