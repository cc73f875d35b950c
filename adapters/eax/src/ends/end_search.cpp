#include "ends/end_search.h"

#include <numeric>

#include "ends/annealing.h"
#include "ends/best_ends.h"

namespace {

constexpr int kMostClusters = 400;
constexpr int kMostStops = 20'000;
constexpr int kMostPairs = 6'000'000;  // of stops that share a cluster
constexpr int kLeastMeanSize = 3;
constexpr int kMostClustersInSubsets = 10;

constexpr int kTasks = 4;  // the coolings of one task share the costs that they work out
constexpr int kCoolings = 8;
constexpr double kLeastHot = 0.7, kMostHot = 1.6, kCold = 0.15;  // in the adjacency's scale
constexpr int kDrawsPerCluster = 3000, kDrawsPerSquaredCluster = 60, kMostDraws = 500'000;
constexpr int kWorkPerStop = 9000;
constexpr Work kWorkOfADraw = 50;

constexpr int kBriefHaste = 8;  // divides the draws and the work
constexpr int kBriefExpansions = 25;

std::vector<Visits> annealed(const Passages& passages, const Adjacency& adjacency,
                             const std::vector<int>& order, int haste, Random& random, Workers& workers,
                             const Control& control) {
    const int clusters = count(order);
    const int draws =
        std::min(kMostDraws, clusters * std::min(kDrawsPerCluster, kDrawsPerSquaredCluster * clusters));
    const std::uint64_t base = random.next();
    std::vector<Visits> results(kCoolings);
    workers.forEach(kTasks, [&](int task, int) {
        Random own(base, task);
        OrderCosts costs(passages, adjacency);
        for (int index = task; index < kCoolings; index += kTasks) {
            // No one temperature suits both the dense and the sparse parts of an instance.
            const double hot = kLeastHot + (kMostHot - kLeastHot) * index / kCoolings;
            const Cooling cooling{hot * adjacency.scale(), kCold * adjacency.scale(), draws / haste,
                                  kWorkPerStop * passages.stops() / haste};
            results[index] =
                bestEnds(passages, adjacency, anneal(order, adjacency, costs, cooling, own, control));
        }
        control.addWork(costs.work() + kCoolings / kTasks * kWorkOfADraw * draws / haste);
    });
    return results;
}

}  // namespace

bool suitsEndSearch(const Problem& problem) {
    if (problem.clusters < 2 || problem.clusters > std::min(kMostClusters, problem.size() / kLeastMeanSize))
        return false;
    if (problem.size() > kMostStops) return false;
    std::vector<int> sizes(problem.clusters);
    for (const Site& site : problem.sites) ++sizes[site.cluster];
    return std::inner_product(sizes.begin(), sizes.end(), sizes.begin(), 0) <= kMostPairs;
}

std::vector<Order> EndSearch::toursNear(const Order& tour, bool fixedOrder, Random& random, Workers& workers,
                                        const Control& control) {
    const Visits visits = passages_.offer(tour);
    passages_.explore(effort_ == Effort::Brief ? kBriefExpansions : kThoroughExpansions, workers, control);
    const auto freeReach = count(visits) <= kMostClustersInSubsets ? Adjacency::All : Adjacency::Near;
    const auto reach = fixedOrder ? Adjacency::AsVisited : freeReach;
    if (reach == Adjacency::Near && nearness_.empty() && !control.halted()) nearness_ = nearness(passages_);
    const Adjacency adjacency(passages_, nearness_, visits, reach, control);
    if (control.halted()) return {};
    std::vector<int> order;
    for (const Visit& visit : visits) order.push_back(visit.cluster);

    std::vector<Visits> results;
    if (reach == Adjacency::All) {
        const Cost length = passages_.length(tour);
        results.resize(visits.size());
        workers.forEach(count(visits), [&](int index, int) {
            if (!control.halted())
                results[index] = bestOrderAndEnds(passages_, adjacency, visits[index], length);
        });
    } else if (reach == Adjacency::Near) {
        results = annealed(passages_, adjacency, order, effort_ == Effort::Brief ? kBriefHaste : 1, random,
                           workers, control);
    }
    results.push_back(bestEnds(passages_, adjacency, order));

    std::vector<Order> tours;
    for (const Visits& result : results)
        if (!result.empty()) tours.push_back(passages_.tourOf(result));
    return tours;
}
