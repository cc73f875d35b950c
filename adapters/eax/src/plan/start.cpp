#include "plan/start.h"

#include "large/skeleton.h"
#include "local/exhaustive.h"
#include "local/greedy.h"
#include "plan/searches.h"

namespace {

constexpr int kDescentRegionStops = 25'000;
constexpr int kLongEdgeRounds = 5, kStopsPerLongEdgeRound = 20'000;
constexpr int kGreedyNeighbours = 6;
constexpr int kHugeStops =
    500'000;  // the greedy lists then set the peak of the memory, so each is one shorter

// A tour through these stops alone, with an effort that is small beside the whole problem's.
Order shortOrderOf(Job& job, const std::vector<Stop>& stops) {
    return tourOfPart(job, job.problem.coarsened(stops), stops, [&](Job& inner) {
        inner.sweeps.overPaths(kPathStops, inner.random,
                               localSearch(job, std::min(10.0, 0.03 * job.problem.size() / count(stops))));
        for (int round = 0; round < std::min(kLongEdgeRounds, job.problem.size() / kStopsPerLongEdgeRound);
             ++round)
            inner.sweeps.overLongEdges(kRegionStops, inner.random, geneticSearch(job, kFirstPopulation));
    });
}

// A skeleton along a short tour of the clusters' centres. It is empty if the problem needs none.
Order skeletonOnCentres(Job& job) {
    if (!job.isLarge()) return {};
    const std::vector<Stop> stops = representatives(job.problem);
    if (count(stops) <= 3 || 2 * count(stops) > job.problem.size()) return {};
    return skeletonTour(job.problem, job.problem.ring ? stops : shortOrderOf(job, stops));
}

void construct(Job& job, const Order& skeleton) {
    Neighbours::Shape shape;
    shape.own = kGreedyNeighbours - (job.problem.size() > kHugeStops);
    const Greedy greedy(job.problem, Neighbours(job.problem, shape, job.workers));
    if (!job.control.halted())
        job.incumbent.offer(greedy.build(job.random, 0, skeleton.empty() ? nullptr : &skeleton));
}

}  // namespace

void firstTour(Job& job) {
    if (job.problem.size() <= kMostExhaustiveStops) {
        job.incumbent.offer(shortestTour(job.problem));
        return;
    }
    firstTourOn(job, skeletonOnCentres(job));
}

void firstTourOn(Job& job, const Order& skeleton) {
    if (!job.control.halted()) construct(job, skeleton);
    if (job.control.halted()) return;
    if (!job.isLarge()) return localSearch(job, 0)(job.problem, job.incumbent, job.workers, job.random);
    job.sweeps.overRegions(kDescentRegionStops, job.random, localSearch(job, 0));
    job.sweeps.overLongEdges(kRegionStops, job.random, localSearch(job, 0));
}

Order tourOfPart(Job& job, const Problem& part, const std::vector<Stop>& stops,
                 const std::function<void(Job&)>& improve) {
    Incumbent best(part);
    best.offer(identityOrder(part.size()));
    Settings settings;
    settings.seed = job.random.next();
    settings.offspring = job.settings.offspring;
    StageLog silent;
    Job inner{part, settings, job.workers, job.control, best, silent};
    firstTour(inner);
    if (part.size() > kMostExhaustiveStops && !job.control.halted()) improve(inner);
    Order order = best.order();
    for (Stop& stop : order) stop = stops[stop];
    return order;
}
