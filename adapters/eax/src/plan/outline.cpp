#include "plan/outline.h"

#include "ends/end_search.h"
#include "large/gaps.h"
#include "large/skeleton.h"
#include "plan/searches.h"
#include "plan/shapes.h"
#include "plan/start.h"
#include "plan/stop_search.h"

namespace {

// Makes one run, where the plan for a whole problem would make several.
void searchOutlines(Job& job) {
    const int tours = kTuning.outlineTours;
    if (isMostlyOrder(job.problem)) {
        const int affordable = kTuning.outlineOrderBudget / job.problem.clusters;
        sweepOrder(job, std::clamp(affordable, kTuning.firstRegionTours, 3 * tours));
        if (suitsEndSearch(job.problem)) StopSearch(job, Effort::Thorough).refineEnds();
    } else if (job.isLarge()) {
        job.sweeps.overRegions(kTuning.regionStops, job.random, geneticSearch(job, tours));
    } else {
        StopSearch search(job, Effort::Thorough);
        search.evolveStops(tours);
        search.refineEnds();
    }
}

}  // namespace

bool needsOutline(const Job& job) {
    const Problem& problem = job.problem;
    if (problem.clusters < 2 || problem.shareInClustersOver(kMostExploredStops) < 0.5) return false;
    const Gaps gaps = gapsOf(problem, job.incumbent.order());
    return gaps.crossings > kTuning.leastOutlineCrossings || gaps.longEdges > kTuning.leastOutlineLongEdges;
}

Order outlineTour(Job& job) {
    const Problem& problem = job.problem;
    const int chosen = std::min(kTuning.regionStops, static_cast<int>(kTuning.outlineShare * problem.size()));
    // Where there is an order to search for, the outlines stay small enough for the order search.
    const int most = problem.clusters < kTuning.fewestClustersToOrder ? kTuning.mostInOutline
                                                                      : kTuning.largestSmallCluster;
    const std::vector<Stop> stops =
        outlines(problem, std::clamp(chosen / problem.clusters, kTuning.fewestInOutline, most));
    return tourOfPart(job, problem.restrictedTo(stops), stops, searchOutlines);
}
