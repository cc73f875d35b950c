// Runs the stages of a proof in turn. It solves the root LP over all edges, rules out most edges by their
// reduced costs, replaces the insides of clusters by paths, and then branches. docs/exact.md lists the
// stages.
#pragma once

#include "plan/incumbent.h"

struct Settings {
    std::uint64_t seed = 1;
    int threads = 1;          // a run with a budget uses one
    std::int64_t budget = 0;  // of work; 0 for none
    bool givesUp = false;     // early, when the gap is not closing; else the budget all goes to the bound
    double spareSeconds = 0;  // for so long, a run that gives up may pass its budget while the gap is closing
    // If a search runs beside the root LP, this waits for its tour.
    std::function<Ints()> awaitTour;
};

// Prints ever better tours and bounds, until they meet or the work runs out. `tour` need not be valid.
void prove(Problem& problem, Ints tour, const Settings& settings, const Printer& print);
