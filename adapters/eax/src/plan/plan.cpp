#include "plan/plan.h"

#include "local/exhaustive.h"
#include "plan/ordered.h"
#include "plan/start.h"
#include "plan/sweeping.h"
#include "plan/whole.h"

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
    if (settings.method == Method::Local)
        kickUntilStalled(job);
    else if (settings.method == Method::Auto && isMostlyOrder(problem))
        searchOrder(job);
    else if (settings.method == Method::Eax || !job.isLarge())
        searchWhole(job);
    else
        searchWindows(job);
    return false;
}
