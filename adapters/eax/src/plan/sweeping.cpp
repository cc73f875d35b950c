#include "plan/sweeping.h"

#include <optional>

#include "ends/end_search.h"
#include "large/gaps.h"
#include "plan/ordered.h"
#include "plan/outline.h"
#include "plan/rounds.h"
#include "plan/searches.h"
#include "plan/start.h"

namespace {

constexpr double kKicksPerStop = 0.1;     // before the first sweep of runs
constexpr double kSweepGrowth = 1.4;      // of the population, from sweep to sweep
constexpr double kSweepEffort = 4e6;      // stops × population, over all sweeps without a time limit
constexpr int kWholeRunEffort = 400'000;  // the same, for the one run on a large clustered tour
constexpr int kFruitlessSweepsToEnd = 10;
constexpr int kWideRegionStops = 15'000;
constexpr double kGappyShare = 0.02;  // of the length, in long edges

// Where the tour must cross wide gaps, the best places to do so depend on each other over long distances.
bool needsWideRegions(const Problem& problem, const Order& order) {
    if (problem.size() < 3 * kWideRegionStops || problem.size() > 15 * kWideRegionStops) return false;
    return gapsOf(problem, order).longEdges > kGappyShare;
}

void mendQuickly(Job& job) {
    for (int round = 0; round < 3; ++round)
        job.sweeps.overLongEdges(kRegionStops, job.random, geneticSearch(job, kFirstPopulation));
    job.sweeps.overPaths(kPathStops, job.random, localSearch(job, kKicksPerStop));
}

void evolveRegions(Job& job, int size, bool wide) {
    job.sweeps.overRegions(wide ? kWideRegionStops : kRegionStops, job.random,
                           geneticSearch(job, size, wide ? 2 : 1));
    job.sweeps.overLongEdges(kRegionStops, job.random, geneticSearch(job, size));
}

// Another order shows its worth only when the paths inside are as good as the incumbent's. So a new tour goes
// through the same steps, and the shorter one stays.
void tryOutline(Job& job, int size, bool wide) {
    Incumbent rival(job.problem);
    StageLog silent;
    Job anew{job.problem, job.settings, job.workers, job.control, rival, silent};
    firstTourOn(anew, outlineTour(job));
    if (job.control.halted()) return;
    mendQuickly(anew);
    evolveRegions(anew, size, wide);
    job.incumbent.offer(rival.order());
}

}  // namespace

void sweepUntilStalled(const Job& job, const std::function<bool(int)>& affordable,
                       const std::function<void(int)>& sweep) {
    for (int number = 0, fruitless = 0; fruitless < kFruitlessSweepsToEnd; ++number) {
        if (job.control.halted() || !(job.control.limited() || affordable(number))) return;
        const Cost before = job.incumbent.length();
        sweep(number);
        fruitless = job.incumbent.length() < before ? 0 : fruitless + 1;
    }
}

void kickUntilStalled(Job& job) {
    sweepUntilStalled(
        job, [](int number) { return number < 3; },
        [&](int number) {
            job.log.run("chainKicks", "method=local asks for it", [&] {
                job.sweeps.overPaths(kPathStops, job.random, localSearch(job, 0.25 * (number + 1)));
                job.sweeps.overRegions(kPathStops, job.random, localSearch(job, 0.25 * (number + 1)));
            });
        });
}

void searchWindows(Job& job) {
    job.log.run("mendQuickly", "the first tour of a large problem has long edges that are cheap to mend",
                [&] { mendQuickly(job); });
    const auto sizeOf = [&](int number) {
        return job.population(static_cast<int>(
            std::min<double>(kMostPopulation, kFirstPopulation * std::pow(kSweepGrowth, number))));
    };
    const bool wide = needsWideRegions(job.problem, job.incumbent.order());
    std::optional<Rounds> rounds;
    double effort = 0;
    const auto affordable = [&](int number) {
        effort += static_cast<double>(sizeOf(number)) * job.problem.size();
        return effort <= kSweepEffort;
    };
    sweepUntilStalled(job, affordable, [&](int number) {
        job.log.run("evolveRegions",
                    "the tour is too large for one run; population " + std::to_string(sizeOf(number)),
                    [&] { evolveRegions(job, sizeOf(number), wide); });
        if (number == 0 && !job.control.halted() && needsOutline(job))
            job.log.run("tryOutline", "large clusters with gaps may have a better order",
                        [&] { tryOutline(job, sizeOf(number), wide); });
        // No window holds the changes that another order of the clusters takes.
        if (number == 0 && suitsEndSearch(job.problem) && !job.control.halted()) {
            rounds.emplace(job, Effort::Thorough);
            rounds->run(job.population(kWholeRunEffort / job.problem.size()),
                        "the end search needs paths between other ends");
        } else if (rounds && number % 2 == 1) {
            rounds->refine(sizeOf(number));
        } else if (!rounds && number % 2 == 0 && hasFreeOrder(job.problem)) {
            sweepOrder(job, sizeOf(number));
        }
    });
}
