// Populations gives the sizes of a series of runs. Each is larger than the last, so that a good tour comes
// early and a time limit may cut in at any moment.
#pragma once

#include "plan/tuning.h"

struct Populations {
    double next = 0;    // the size of the next run, before the cap
    double growth = 1;  // from one run to the next
    int most = kTuning.mostTours;
    double budget = 0;  // the tours that are left for all further runs, unless there is a time limit
    int last = 0;       // the size of the latest run
    int runs = 0;       // so far

    int nextSize() const { return static_cast<int>(std::min<double>(next, most)); }
    bool canAffordNext(const Control& control) const { return control.limited() || nextSize() <= budget; }

    // Returns the size of the next run, and counts it as made.
    int take() {
        last = nextSize();
        budget -= last;
        next = std::min<double>(next * growth, most);
        ++runs;
        return last;
    }
};
