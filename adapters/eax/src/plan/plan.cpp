#include "plan/plan.h"

#include "local/exhaustive.h"
#include "plan/shapes.h"
#include "plan/start.h"
#include "plan/whole.h"
#include "plan/windows.h"

namespace {

void improve(Job& job) {
    const Problem& problem = job.problem;
    if (job.settings.method == Method::Local) return searchLocally(job);
    if (job.settings.method == Method::Eax) return searchWhole(job, RunsOn::Stops);
    if (suitsOrderRuns(problem)) return searchWhole(job, RunsOn::ClusterOrder);
    if (isMostlyOrder(problem)) return searchOrderInWindows(job);
    if (job.isLarge()) return searchRegions(job);
    searchWhole(job, RunsOn::Stops);
}

}  // namespace

bool solve(const Problem& problem, const Settings& settings, Workers& workers, const Control& control,
           Incumbent& incumbent, StageLog& log) {
    if (problem.size() <= kMostExhaustiveStops) {
        Order shortest;
        log.run("shortestTour", "the stops are few enough for dynamic programming", [&] {
            shortest = shortestTour(problem);
            incumbent.offer(shortest);
        });
        return incumbent.length() == problem.length(shortest);
    }
    Job job{problem, settings, workers, control, incumbent, log};
    log.run("firstTour", "every method starts from a locally optimal tour", [&] { firstTour(job); });
    if (problem.baseLength(incumbent.order()) == 0) return true;
    if (settings.method == Method::Start || control.halted()) return false;
    improve(job);
    return false;
}
