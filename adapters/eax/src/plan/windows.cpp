#include "plan/windows.h"

#include "ends/end_search.h"
#include "large/gaps.h"
#include "plan/outline.h"
#include "plan/populations.h"
#include "plan/searches.h"
#include "plan/shapes.h"
#include "plan/start.h"
#include "plan/stop_search.h"

namespace {

constexpr int kLocalSweeps = 3;             // without a time limit
constexpr double kMoreKicksPerStop = 0.25;  // in each of those than in the one before

// For a stage whose turns are the sweeps.
TurnRule whileAffordable(const Job& job, const Populations& populations) {
    return [&job, &populations](const Progress& progress) {
        return populations.canAffordNext(job.control) && progress.fruitlessTurns < kTuning.fruitlessSweeps;
    };
}

// A stage that may have one turn after each sweep. The scheduler lets it wait longer if it gains little.
Stage afterSweeps(const char* name, const char* why, const Populations& populations,
                  std::function<void()> work) {
    const auto followed = std::make_shared<int>(0);
    return stage(
        name, why, [&populations, followed](const Progress&) { return *followed < populations.runs; },
        [&populations, followed, work] {
            *followed = populations.runs;
            work();
        });
}

bool needsWideRegions(const Job& job) {
    const int stops = job.problem.size();
    return stops >= kTuning.fewestWideRegions * kTuning.wideRegionStops &&
           stops <= kTuning.mostWideRegions * kTuning.wideRegionStops &&
           gapsOf(job.problem, job.incumbent.order()).longEdges > kTuning.wideRegionGaps;
}

void mendQuickly(Job& job) {
    for (int round = 0; round < kTuning.longEdgeRounds; ++round)
        job.sweeps.overLongEdges(kTuning.regionStops, job.random,
                                 geneticSearch(job, kTuning.firstRegionTours));
    job.sweeps.overPaths(kTuning.subPathStops, job.random, localSearch(job, kTuning.kicksPerStop));
}

void evolveRegions(Job& job, int size, bool wide) {
    job.sweeps.overRegions(wide ? kTuning.wideRegionStops : kTuning.regionStops, job.random,
                           geneticSearch(job, job.population(size), wide ? 2 : 1));
    job.sweeps.overLongEdges(kTuning.regionStops, job.random, geneticSearch(job, job.population(size)));
}

// Another order shows its worth only when the paths inside are as good as the incumbent's. So a new tour goes
// through the same steps, and the shorter one stays.
void tryOutline(Job& job, bool wide) {
    Incumbent rival(job.problem);
    Job anew{job.problem, job.settings, job.workers, job.control, rival, job.log};
    firstTourOn(anew, outlineTour(job));
    if (job.control.halted()) return;
    mendQuickly(anew);
    evolveRegions(anew, kTuning.firstRegionTours, wide);
    job.incumbent.offer(rival.order());
}

}  // namespace

void searchRegions(Job& job) {
    const Problem& problem = job.problem;
    job.log.run("mendQuickly", "a large first tour has long edges that are cheap to mend",
                [&] { mendQuickly(job); });
    const bool wide = needsWideRegions(job);
    Populations populations;
    populations.next = kTuning.firstRegionTours;
    populations.growth = kTuning.regionGrowth;
    populations.budget = kTuning.regionBudget / problem.size();

    Scheduler scheduler = job.scheduler();
    scheduler.add(stage("evolveRegions", "the tour is too large for one run",
                        whileAffordable(job, populations),
                        [&] { evolveRegions(job, populations.take(), wide); }));
    const auto afterFirstSweep = [&](const Progress& progress) {
        return once(progress) && populations.runs == 1;
    };

    // No region holds the changes that another order of the clusters takes, so further stages look for one.
    std::optional<StopSearch> stops;
    if (suitsEndSearch(problem)) {
        scheduler.add(
            stage("evolveStops", "the end search needs paths between other ends", afterFirstSweep, [&] {
                stops.emplace(job, Effort::Thorough).evolveStops(kTuning.fillingBudget / problem.size());
            }));
        scheduler.add(afterSweeps("refineEnds", "the paths through the clusters fit in a table", populations,
                                  [&] { stops->refineEnds(); }));
    } else {
        const auto wanted = [&](const Progress& progress) {
            return afterFirstSweep(progress) && needsOutline(job);
        };
        scheduler.add(stage("tryOutline", "most stops lie in large clusters, with gaps to cross", wanted,
                            [&] { tryOutline(job, wide); }));
        if (hasFreeOrder(problem))
            scheduler.add(afterSweeps("sweepOrder", "many clusters are small enough to move", populations,
                                      [&] { sweepOrder(job, job.population(populations.last)); }));
    }
    scheduler.run();
}

void searchOrderInWindows(Job& job) {
    const Problem& problem = job.problem;
    job.log.run("sweepOrder", "local search on the order gains most for its cost",
                [&] { sweepOrder(job, 0); });
    Populations populations;
    populations.next = kTuning.firstWindowTours;
    populations.growth = kTuning.orderGrowth;
    populations.budget = kTuning.windowBudget / problem.clusters;

    Scheduler scheduler = job.scheduler();
    scheduler.add(stage("sweepOrder", "most stops lie in small clusters, which are many",
                        whileAffordable(job, populations),
                        [&] { sweepOrder(job, job.population(populations.take())); }));
    if (problem.shareInClustersOver(kTuning.fewestPathStops - 1) > 0)
        scheduler.add(afterSweeps(
            "evolveLargeClusters", "some clusters are too large for exact paths", populations, [&] {
                evolveLargeClusters(job, kTuning.fewestPathStops - 1,
                                    std::max(kTuning.firstRegionTours, populations.last / 2));
            }));
    if (problem.clusters <= affordableClusters(problem, kTuning.mostClustersInOneRun))
        scheduler.add(stage("evolveOrder", "no window holds another way between distant clusters",
                            whileAffordable(job, populations), [&] {
                                const WindowSearch search =
                                    orderSearch(job, job.population(populations.take()), Genetic::Afresh);
                                search(problem, job.incumbent, job.workers, job.random);
                            }));
    scheduler.run();
}

void searchLocally(Job& job) {
    int sweeps = 0;
    const auto wanted = [&](const Progress& progress) {
        return job.control.limited() ? progress.fruitlessTurns < kTuning.fruitlessSweeps
                                     : sweeps < kLocalSweeps;
    };
    Scheduler scheduler = job.scheduler();
    scheduler.add(stage("chainKicks", "method=local asks for it", wanted, [&] {
        const WindowSearch search = localSearch(job, kMoreKicksPerStop * ++sweeps);
        job.sweeps.overPaths(kTuning.subPathStops, job.random, search);
        job.sweeps.overRegions(kTuning.subPathStops, job.random, search);
    }));
    scheduler.run();
}
