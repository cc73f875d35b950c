// A Job is one problem under way, with all that the stages of the plan share.
#pragma once

#include "core/scheduler.h"
#include "core/settings.h"
#include "large/sweeps.h"
#include "plan/tuning.h"

struct Job {
    const Problem& problem;
    const Settings settings;
    Workers& workers;
    const Control& control;
    Incumbent& incumbent;
    StageLog& log;
    Sweeps sweeps{problem, workers, control, incumbent};
    Random random{settings.seed};

    bool isLarge() const { return problem.size() > kTuning.mostWholeStops; }

    // The size that the caller chose for all runs, or else this one.
    int population(int usual) const { return settings.population ? settings.population : usual; }

    // A scheduler for stages that improve the incumbent.
    Scheduler scheduler() const {
        return Scheduler(control, log, [this] { return incumbent.length(); });
    }
};

using TurnRule = std::function<bool(const Progress&)>;

inline bool once(const Progress& progress) { return progress.turns == 0; }

inline Stage stage(std::string name, std::string why, TurnRule wantsTurn, std::function<void()> work) {
    Stage made;
    made.name = std::move(name);
    made.why = std::move(why);
    made.wantsTurn = std::move(wantsTurn);
    made.takeTurn = [work = std::move(work)](const Progress&) { work(); };
    return made;
}
