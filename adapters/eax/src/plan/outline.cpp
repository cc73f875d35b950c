#include "plan/outline.h"

#include "large/gaps.h"
#include "large/skeleton.h"
#include "order/ordering.h"
#include "plan/ordered.h"
#include "plan/rounds.h"
#include "plan/searches.h"
#include "plan/start.h"

namespace {

constexpr int kStopsPerChosen = 4, kMostChosen = 3000;
constexpr int kFewestInOutline = 4, kMostInOutline = 150;
constexpr int kPopulation = 30;
constexpr int kOrderEffort = 10'000;  // clusters × population
// Shares of the length. Below both, the clusters touch and are evenly filled, and the order of their centres
// is as good.
constexpr double kLeastCrossings = 0.002, kLeastLongEdges = 0.005;

}  // namespace

bool needsOutline(const Job& job) {
    const Problem& problem = job.problem;
    if (problem.clusters < 2 || suitsEndSearch(problem) ||
        problem.shareInClustersOver(kMostExploredStops) < 0.5)
        return false;
    const Gaps gaps = gapsOf(problem, job.incumbent.order());
    return gaps.crossings > kLeastCrossings || gaps.longEdges > kLeastLongEdges;
}

Order outlineTour(Job& job) {
    const int chosen = std::min(kMostChosen, job.problem.size() / kStopsPerChosen);
    const int most = job.problem.clusters < kFewestClustersToOrder ? kMostInOutline : kLargestSmallCluster;
    const std::vector<Stop> stops =
        outlines(job.problem, std::clamp(chosen / job.problem.clusters, kFewestInOutline, most));
    return tourOfPart(job, job.problem.restrictedTo(stops), stops, [](Job& inner) {
        if (isMostlyOrder(inner.problem)) {
            sweepOrder(inner,
                       std::clamp(kOrderEffort / inner.problem.clusters, kFirstPopulation, 3 * kPopulation));
            if (suitsEndSearch(inner.problem)) Rounds(inner, Effort::Thorough).refine(kPopulation);
        } else if (inner.isLarge()) {
            inner.sweeps.overRegions(kRegionStops, inner.random, geneticSearch(inner, kPopulation));
        } else {
            Rounds(inner, Effort::Thorough).run(kPopulation, "one run can take the outlines");
        }
    });
}
