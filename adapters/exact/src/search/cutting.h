// The cutting-plane loop at one node of the tree. It solves the LP, adds violated cuts and prices the columns
// in turn, until the node is pruned or the rounds gain too little.
#pragma once

#include "cuts/separation.h"
#include "search/goal.h"
#include "search/pricing.h"

struct Cutting {
    struct Plan {
        std::function<Priced()> price;
        // Given the gap, raises the costs of paths in the solution that are not yet exact. False if none are
        // left.
        std::function<bool(Cost)> refine;
        bool isRoot = false;  // the bounds then hold for every tour
        double likelyGap =
            0.01;              // as a share of the bound; it stands in for the gap when the cutoff is far off
        double leastGain = 0;  // the share of the gap that a round must close for the rounds to go on
        int tries = 0;         // how often a round runs the randomised search for combs
        int threads = 1;       // for that search
    };
    struct Verdict {
        Cost bound;
        bool open;  // the solution is fractional, and the node needs a branch
    };

    Cutting(const Model& model, Effort& effort, std::uint64_t seed) : lp(model, effort), separation(seed) {}

    // Starts from what `lp` holds, of which `bound` is known.
    Verdict run(Goal& goal, Cost bound, const Plan& plan);

    Relaxation lp;
    Separation separation;
};
