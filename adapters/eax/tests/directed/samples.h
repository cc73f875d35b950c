// Small random problems for the tests of the directed search, with an objective that is worked out from the
// costs and the rules as they were given, without any of the search's code.
#pragma once

#include <numeric>
#include <optional>

#include "directed/large/subproblem.h"
#include "directed/plan/search.h"

namespace directed::samples {

struct Shape {
    int stops = 12;
    bool depot = true;
    bool symmetric = false;
    int levels = 0;  // of clusters
    int hardBefores = 0;
    int clauses = 0;  // of any kind, mostly with a price
    bool ranked = false;
    Cost latePrice = 0;  // 0 for no windows, or kHard
};

// One shape for each feature of a problem, and some that combine them.
std::vector<Shape> allShapes(int stops);

// A weighed problem, with all that a search of it needs.
class Sample {
public:
    Sample(const Shape& shape, std::uint64_t seed);

    // The objective, or nothing if the tour splits a cluster or breaks a hard rule.
    std::optional<Cost> objective(const Order& tour) const;
    // The lateness, and the time warp, of a tour or of a part of one that begins at the depot.
    Time lateness(const Order& tour, bool setClockBack = false) const;
    // The least objective of all permutations.
    std::optional<Cost> optimum() const;

    Order randomTour();
    Move randomMove();
    Context context() const { return {problem, neighbours, control}; }

    Random random;
    Problem problem;
    Control control{std::numeric_limits<double>::infinity()};
    Workers workers{1};
    Neighbours neighbours;

    // The problem as it was given, for subproblems.
    Whole whole() const;

private:
    void drawClauses(const Shape& shape);
    void drawWindows(Cost price);

    std::vector<std::vector<Cost>> costs_;
    std::vector<Clause> clauses_;
    bool symmetric_;
};

Cost weightOf(const Problem& problem, const Order& tour);

}  // namespace directed::samples
