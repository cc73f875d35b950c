// Runs the stages of a proof in turn. It solves the root LP over all edges, rules out most edges by their
// reduced costs, replaces the insides of clusters by paths, and then branches.
#pragma once

#include "core/effort.h"
#include "plan/incumbent.h"

struct Settings {
    std::uint64_t seed = 1;
    int threads = 1;
};

// Prints ever better tours and bounds, until they meet or the effort is spent. `tour` need not be valid.
void prove(Problem& problem, Ints tour, Settings settings, Effort& effort, const Printer& print);
