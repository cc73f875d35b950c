#include "plan/start.h"

#include "large/skeleton.h"
#include "local/exhaustive.h"
#include "local/greedy.h"
#include "plan/searches.h"

namespace {

// A tour through these stops alone, with an effort that is small beside the whole problem's.
Order shortOrderOf(Job& job, const std::vector<Stop>& stops) {
    return tourOfPart(job, job.problem.coarsened(stops), stops, [&](Job& inner) {
        inner.sweeps.overPaths(
            kTuning.subPathStops, inner.random,
            localSearch(job, std::min(kTuning.mostKicksPerCentre,
                                      kTuning.centreKicksPerStop * job.problem.size() / count(stops))));
        for (int round = 0;
             round < std::min(kTuning.mostCentreRounds, job.problem.size() / kTuning.stopsPerCentreRound);
             ++round)
            inner.sweeps.overLongEdges(kTuning.regionStops, inner.random,
                                       geneticSearch(job, kTuning.firstRegionTours));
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
    shape.own = kTuning.greedyNeighbours - (job.problem.size() > kTuning.hugeStops);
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
    job.sweeps.overRegions(kTuning.descentRegionStops, job.random, localSearch(job, 0));
    job.sweeps.overLongEdges(kTuning.regionStops, job.random, localSearch(job, 0));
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
