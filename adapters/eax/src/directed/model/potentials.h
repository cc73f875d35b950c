// Reduced costs. Each row and column loses its dual value in the assignment problem. Every tour gets shorter
// by the same amount, no arc turns negative, and the arcs of good tours become the cheap ones.
#pragma once

#include "core/control.h"
#include "directed/model/matrix.h"

namespace directed {

struct Relaxation {
    Cost amount;                      // by which every tour got shorter, which is a lower bound on its length
    std::vector<Cost> rows, columns;  // what each has lost
    Order previous;                   // the assignment; kNone for a stop that it did not reach
};

// On a large matrix it may stop short of the optimal duals.
Relaxation subtractPotentials(Matrix& matrix, const Control& control);

}  // namespace directed
