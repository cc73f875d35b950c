// searchWhole is the plan for a problem that one run of the genetic algorithm can take.
//
// It makes ever larger runs, either on all stops or on the order of all clusters. Cheap finishing stages
// follow each gain. The search ends when the later runs have confirmed the best tour.
#pragma once

#include "plan/job.h"

enum class RunsOn { Stops, ClusterOrder };

void searchWhole(Job& job, RunsOn runsOn);
