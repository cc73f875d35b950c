// solve picks the methods that suit a symmetric problem, and runs them.
//
// No choice in plan/ reads the clock: effort rises step by step, and a time limit only cuts in. That makes a
// run repeatable, and a good tour ready at any moment.
#pragma once

#include "core/control.h"
#include "core/settings.h"
#include "core/stage_log.h"
#include "core/workers.h"

// Improves `incumbent`, which already holds a valid tour, and returns whether it is then proven the shortest.
// Each group's stops have adjacent numbers.
bool solve(const Problem& problem, const Settings& settings, Workers& workers, const Control& control,
           Incumbent& incumbent, StageLog& log);
