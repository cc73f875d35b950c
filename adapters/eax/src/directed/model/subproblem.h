// A region of a tour as a problem of its own. The region is a set of siblings in the tree. Each stretch of
// the tour outside it becomes one more stop, which is entered at the stretch's beginning and left at its end.
// The subproblem knows only those clauses that are in the weights.
#pragma once

#include "directed/model/problem.h"

namespace directed {

// The siblings nearest to a stop, the nearest first, with about `stops` stops in all.
std::vector<int> regionAround(const Problem& problem, Stop centre, int stops);

class Subproblem {
public:
    Subproblem(const Problem& whole, const Order& tour, const std::vector<int>& region);

    Order present() const;                   // the tour that it was cut from, as one of `problem`
    Order widened(const Order& tour) const;  // a tour of `problem`, as one of the whole

private:
    Tree cut(const Tree& tree, const Order& tour, const std::vector<int>& region);

    std::vector<Order> pieces_;  // of the whole tour, in its order

public:
    Problem problem;  // not yet weighed
};

}  // namespace directed
