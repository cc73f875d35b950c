// Chooses what to branch on. The candidates are sums of columns that are whole, or even, in every tour.
// Strong branching tries those that did well before and the likeliest new ones.
#pragma once

#include <unordered_map>

#include "model/relaxation.h"

class Branching {
public:
    struct Branch {
        Cut decision;
        double estimate;  // of the objective
    };

    // Two branches that leave out the LP's fractional solution, and no tour.
    std::vector<Branch> choose(Relaxation& lp, Cost cutoff, int depth);

private:
    // For the hash of each sum, what branching on it gained, scaled to a value halfway between its branches.
    std::unordered_map<std::uint64_t, double> scores_;
};
