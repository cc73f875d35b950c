// The paces at which the plan runs the genetic algorithm on stops.
#pragma once

#include "genetic/genetic.h"

constexpr Pace kThoroughPace;

// For windows, which later sweeps pass over again.
constexpr Pace kHastyPace = [] {
    Pace pace;
    pace.barShare = 0.35;
    pace.singlePatience = 5;
    pace.block2Patience = 12;
    return pace;
}();

// For small problems, which the end search finishes.
constexpr Pace kBriefPace = [] {
    Pace pace;
    pace.barShare = 0.5;
    pace.singlePatience = 4;
    pace.block2Patience = 5;
    pace.skipPercent = 20;
    return pace;
}();

// For one cluster, whose best path may need a rare edge.
constexpr Pace kPathPace = [] {
    Pace pace = kHastyPace;
    pace.neighbours = 14;
    return pace;
}();
