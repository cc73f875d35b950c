#include "plan/whole.h"

#include "ends/end_search.h"
#include "plan/rounds.h"
#include "plan/searches.h"

namespace {

constexpr int kSmallWindowStops = 400;
constexpr int kFewestStopsToPolish = 1400;
constexpr int kMostStopsInOneRound = 1000;
constexpr int kFewestPathStops = 15, kFewestBriefPathStops = 80, kMostPathStops = 400;

constexpr int kSmallWindowPopulation = 50;
constexpr int kMainPopulation = 340;
constexpr int kAssistedPopulation = 200;
constexpr int kSecondPopulation = 110;
constexpr double kRuggedGain = 0.002;  // the share by which the main run beats the first on a hard instance
constexpr double kRuggedAssistedGain = 0.006;
constexpr int kFewestTangled = 8;  // clusters; fewer may seem to mingle by chance
constexpr int kMostExtraRounds = 3;
constexpr int kFruitlessRunsToEnd = 3;  // with a time limit, if they reach the best cost again

// With the end search, a run need not settle the clusters' order and ends by itself.
int mainPopulation(int stops, bool assisted, bool brief) {
    if (!assisted) return std::min(kMainPopulation, 130 + stops / 4);
    return std::min(kAssistedPopulation, brief ? 40 + stops / 6 : 80 + stops / 7);
}

}  // namespace

void searchWhole(Job& job) {
    const bool mingled = clustersMingle(job);
    const bool brief = job.mayBeBrief() && suitsEndSearch(job.problem) && !mingled;
    Rounds rounds(job, brief ? Effort::Brief : Effort::Thorough);
    // The end search's paths between new ends come from a quick search, which now and then misses the best.
    const auto polishPaths = [&] {
        evolvePaths(job, brief ? kFewestBriefPathStops : kFewestPathStops, kMostPathStops);
    };
    if (!brief) rounds.evolveStops(job.population(kFirstPopulation), "a small run gives a good tour early");
    const Cost early = job.incumbent.length();
    int size = job.population(mainPopulation(job.problem.size(), rounds.searchesEnds(), brief));
    rounds.run(size, "one run can take all stops");
    // Small windows are cheap, and mend what a run lost by chance in one place.
    if (job.problem.size() > kFewestStopsToPolish)
        evolveLargeClusters(job, rounds.searchesEnds() ? kMostPathStops : 0, kSmallWindowStops,
                            kSmallWindowPopulation);

    const auto length = static_cast<double>(job.problem.baseLength(job.incumbent.order()));
    const double gain = brief ? 0 : static_cast<double>(early - job.incumbent.length()) / length;
    const bool tangled =
        mingled && job.problem.clusters >= kFewestTangled && job.problem.size() > kMostStopsInOneRound;
    const bool rugged = tangled || gain > (rounds.searchesEnds() ? kRuggedAssistedGain : kRuggedGain);
    // The longer the tour, the likelier that a run ends a little above the best in some cluster.
    if (!rugged && rounds.searchesEnds() && job.problem.size() > kMostStopsInOneRound)
        rounds.run(job.population(kSecondPopulation), "one run seldom gets all of a long tour right");
    // Where effort matters that much, chance does too: go on for as long as rounds gain.
    const int patience = tangled ? 2 : 1;
    for (int extra = 1, fruitless = 0;
         rugged && fruitless < patience && extra < kMostExtraRounds + patience && !job.control.halted();
         ++extra) {
        const Cost before = job.incumbent.length();
        size = job.population(std::min(kMainPopulation, size + size / 2));
        rounds.run(size, "the runs so far ended far apart");
        fruitless = job.incumbent.length() < before ? 0 : fruitless + 1;
    }
    polishPaths();

    for (int fruitless = 0, agreeing = 0; job.control.limited() && !job.control.halted();) {
        const Cost before = job.incumbent.length();
        size = job.population(std::min(kMostPopulation, size + size / 4));
        agreeing += rounds.run(size, "there is time left") == before;
        polishPaths();
        if (job.incumbent.length() < before)
            fruitless = agreeing = 0;
        else if (agreeing == kFruitlessRunsToEnd || ++fruitless == 5 * kFruitlessRunsToEnd)
            return;
    }
}
