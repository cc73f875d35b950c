// The two stages that improve a long tour by solving subproblems.
//
// A region frees the stops around one point. The outline frees none, but cuts the tour all over, so that its
// long stretches can be joined in another order and direction. That is how a rule on two distant stops comes
// to hold without a detour.
#pragma once

#include "core/scheduler.h"
#include "directed/large/subproblem.h"
#include "directed/plan/search.h"

namespace directed {

class Decomposition {
public:
    using Listener = std::function<void(const Tour&)>;

    Decomposition(const Whole& whole, const Settings& settings, Workers& workers, const Control& control);

    // Solves the next few regions of a sweep, which goes on until its regions have covered all stops. Each
    // later sweep has more effort. `onBetter` gets each better tour.
    void solveRegions(Tour tour, const Listener& onBetter);
    bool wantsRegions(const Progress& progress) const;

    void solveOutline(Tour tour, const Listener& onBetter);

    // The next regions will lie around the arcs that `after` has and `before` lacks.
    void revisitChanges(const Order& before, const Order& after);

private:
    void cutRegion(Stop centre, Cuts& cuts);
    void cutOutline(Cuts& cuts);
    bool improve(Tour& tour, const Cuts& cuts, const std::function<void(Search&)>& solver);

    const Whole& whole_;
    Settings settings_;
    Workers& workers_;
    const Control& control_;
    Random random_;
    Order centres_;              // that wait for a region, the next one last
    std::vector<char> covered_;  // the stops that need no more regions in this sweep
    int sweeps_ = 0;             // that have begun
};

}  // namespace directed
