#include "plan/ordered.h"

#include "order/ordering.h"
#include "plan/rounds.h"
#include "plan/searches.h"
#include "plan/sweeping.h"

namespace {

constexpr int kMostWholeClusters = 1000;
constexpr int kWindowClusters = 2500;
constexpr double kWindowPairs = 3e6;  // of stops that share a cluster; each takes memory
constexpr int kMostClustersInOneRun = 8000;

constexpr int kPolishStops = 300;
constexpr int kPolishPopulation = 20;
constexpr int kLargestUnpolished = 14;
constexpr int kStopsPerSeed = 17, kFewestSeeds = 20, kMostSeeds = 50;
constexpr int kAlwaysSeededStops = 900;
constexpr double kSeededShare = 0.3;  // of the stops in clusters whose paths are not exact

constexpr int kFirstRun = 30, kFirstSweep = 12;
constexpr double kGrowth = 1.7;
constexpr double kEffort = 400'000;  // clusters × population, over all runs without a time limit
constexpr int kVariants = 20;
constexpr int kMingledTours = 150;  // that must agree as well
constexpr int kMostToursInAll = 1500;
constexpr int kPatienceWithLimit = 8;

// How many clusters the memory for a window holds.
double affordableClusters(const Problem& problem) {
    const double pairs =
        problem.sumOverSizes([](int size) { return size > kMostExploredStops ? 4 : size * size; });
    return kWindowPairs / pairs * problem.clusters;
}

int windowClusters(const Problem& problem) {
    return static_cast<int>(std::min<double>(kWindowClusters, affordableClusters(problem)));
}

// The order takes the paths through larger clusters from a quick search, which now and then misses the best.
void polish(Job& job, int population) {
    evolveLargeClusters(job, kLargestUnpolished, kPolishStops, population);
}

// One run on the order of all clusters. Returns whether it reached the best cost by itself.
bool evolveOrder(Job& job, Ordering& ordering, int size, int children, Pace pace) {
    bool agrees = false;
    job.log.run("evolveOrder", "most stops lie in small clusters; population " + std::to_string(size),
                [&] { agrees = ordering.run(size, children, pace, Genetic::Afresh, job.random); });
    return agrees;
}

// Ever larger runs, until enough tours have agreed on the best order, or many more have found no better.
// Returns whether the order came easily: each run reached the best so far, and only the first two gained.
bool evolveWholeOrder(Job& job, bool mingled) {
    const int clusters = job.problem.clusters;
    Ordering ordering(job.problem, job.workers, job.control, job.incumbent);
    // Beyond exact paths, the tables are only as good as the tours that they were derived from.
    if (job.problem.shareInClustersOver(kMostExactStops) >
        (job.problem.size() > kAlwaysSeededStops ? 0 : kSeededShare)) {
        Genetic genetic(job.problem, job.workers, job.control, job.incumbent, job.settings.offspring,
                        kHastyPace);
        genetic.showToursTo([&](const Order& tour) { ordering.offer(tour); });
        const int seeds = std::clamp(job.problem.size() / kStopsPerSeed, kFewestSeeds, kMostSeeds);
        job.log.run("evolveStops", "the order search needs good paths through the larger clusters",
                    [&] { genetic.run(job.population(seeds), job.random, Genetic::Afresh); });
    }
    const int children =
        std::max(1, job.settings.offspring * 2 / 5);  // a small brood keeps the tours diverse
    const int patience = job.control.limited() ? kPatienceWithLimit : 1;
    const int usualExtra = job.mayBeBrief() ? 0 : kFirstRun, extra = mingled ? kMingledTours : usualExtra;
    int enough = std::min(extra + clusters, 200 + clusters / 4), spent = 0;
    bool easy = true;
    for (int size = kFirstRun, agreeing = 0, fruitless = 0; size >= kFirstRun && !job.control.halted();) {
        const Cost before = job.incumbent.length();
        const bool agrees = evolveOrder(job, ordering, job.population(size), children, kThoroughOrderPace);
        if (job.incumbent.length() < before) {
            polish(job, kPolishPopulation);
            easy = easy && spent <= kFirstRun;
            enough = std::max(enough, 2 * spent);  // where effort matters, chance does too
            agreeing = fruitless = 0;
        } else {
            fruitless += size;
        }
        easy = easy && agrees;
        agreeing += agrees ? size : 0;
        spent += size;
        if (agreeing >= patience * enough || fruitless >= 2 * patience * enough) break;
        size = std::min(kMostPopulation, static_cast<int>(size * kGrowth));
        if (!job.control.limited())
            size = std::min(size, std::min(kMostToursInAll, static_cast<int>(kEffort / clusters)) - spent);
    }
    return easy;
}

void evolveOrderInWindows(Job& job) {
    const Problem& problem = job.problem;
    job.log.run("sweepOrder", "local search on the order comes first",
                [&] { job.sweeps.overClusters(windowClusters(problem), job.random, orderSearch(job, 0)); });
    const auto sizeOf = [&](int number) {
        return job.population(
            static_cast<int>(std::min<double>(kMostPopulation, kFirstSweep * std::pow(kGrowth, number))));
    };
    double effort = 0;
    const auto affordable = [&](int number) {
        return (effort += static_cast<double>(sizeOf(number)) * problem.clusters) <= 1.5 * kEffort;
    };
    sweepUntilStalled(job, affordable, [&](int number) {
        // No window holds the changes that another way between distant towns takes.
        if (number % 2 == 1 &&
            problem.clusters <= std::min<double>(kMostClustersInOneRun, affordableClusters(problem))) {
            Ordering ordering(problem, job.workers, job.control, job.incumbent);
            evolveOrder(job, ordering, sizeOf(number), job.settings.offspring, kHastyOrderPace);
        } else {
            sweepOrder(job, sizeOf(number));
        }
        polish(job, std::max(kPolishPopulation, sizeOf(number) / 2));
    });
}

}  // namespace

bool hasFreeOrder(const Problem& problem) {
    const double movable = problem.sumOverSizes([](int size) { return size <= kMostExploredStops; });
    return !problem.ring && movable >= kFewestClustersToOrder && problem.clusters < 0.9 * problem.size();
}

bool isMostlyOrder(const Problem& problem) {
    return hasFreeOrder(problem) && problem.shareInClustersOver(kLargestSmallCluster) < 0.5;
}

void sweepOrder(Job& job, int population) {
    const int size = windowClusters(job.problem);
    job.log.run("sweepOrder",
                "many small clusters are free to move; population " + std::to_string(population), [&] {
                    job.sweeps.overClusters(size, job.random, orderSearch(job, population));
                    if (size < job.problem.clusters)
                        job.sweeps.overLongJunctions(size, job.random, orderSearch(job, population));
                });
}

void searchOrder(Job& job) {
    if (job.problem.clusters > std::min<double>(kMostWholeClusters, affordableClusters(job.problem)))
        return evolveOrderInWindows(job);
    const bool mingled = clustersMingle(job);
    const bool easy = evolveWholeOrder(job, mingled) && !mingled && job.mayBeBrief();
    // Runs can agree on an order that is not the best. Annealing errs in other ways.
    if (suitsEndSearch(job.problem) && !job.control.halted())
        Rounds(job, easy ? Effort::Brief : Effort::Thorough).refine(job.population(kVariants));
    // Its paths through larger clusters come from a quick search too.
    evolvePaths(job, kLargestUnpolished + 1, kMostExploredStops);
}
