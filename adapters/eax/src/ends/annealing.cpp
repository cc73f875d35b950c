#include "ends/annealing.h"

#include "ends/proposer.h"

namespace {

constexpr int kLevels = 16;
constexpr double kHopeless = 10;  // a rise, in temperatures

bool accepts(Cost rise, double temperature, Random& random) {
    const double temperatures = static_cast<double>(rise) / temperature;
    return rise <= 0 ||
           (temperatures < kHopeless && random.below(1 << 30) < (1 << 30) * std::exp(-temperatures));
}

}  // namespace

std::vector<int> anneal(std::vector<int> clusters, const Adjacency& adjacency, OrderCosts& costs,
                        Cooling cooling, Random& random, const Control& control) {
    ClusterOrder order(costs, clusters);
    Proposer proposer(order, adjacency, random);
    Cost least = kInfinite;
    for (int level = 0; level < kLevels && !control.halted(); ++level) {
        const double temperature =
            cooling.hot * std::pow(cooling.cold / cooling.hot, level / (kLevels - 1.0));
        // The best of the first half would mostly be the order that the caller has already.
        if (level == kLevels / 2) {
            least = order.cost();
            clusters = order.clusters();
        }
        const std::int64_t until = costs.work() + cooling.work / kLevels;
        for (int draw = 0; draw < cooling.draws / kLevels && costs.work() < until; ++draw) {
            if (!proposer.draw() ||
                !accepts(order.costAfter(proposer.move()) - order.cost(), temperature, random))
                continue;
            order.apply(proposer.move());
            if (level >= kLevels / 2 && order.cost() < least) {
                least = order.cost();
                clusters = order.clusters();
            }
        }
    }
    return clusters;
}
