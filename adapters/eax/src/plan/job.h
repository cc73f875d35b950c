// A Job is one problem under way, with all that the stages of the plan share.
#pragma once

#include "core/settings.h"
#include "core/stage_log.h"
#include "large/sweeps.h"

constexpr int kMostWholeStops = 4000;  // a larger tour is improved window by window
constexpr int kMostBriefStops = 1000;  // the best tour then mostly comes long before a thorough search ends
constexpr int kRegionStops = 3000;
constexpr int kPathStops = 5000;
constexpr int kFirstPopulation = 20;
constexpr int kMostPopulation = 1000;

struct Job {
    const Problem& problem;
    const Settings settings;
    Workers& workers;
    const Control& control;
    Incumbent& incumbent;
    StageLog& log;
    Sweeps sweeps{problem, workers, control, incumbent};
    Random random{settings.seed};

    bool isLarge() const { return problem.size() > kMostWholeStops; }
    bool mayBeBrief() const { return problem.size() <= kMostBriefStops && !control.limited(); }
    int population(int usual) const { return settings.population ? settings.population : usual; }
};
