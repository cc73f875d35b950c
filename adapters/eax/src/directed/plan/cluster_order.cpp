#include "directed/plan/cluster_order.h"

#include "directed/plan/evolution.h"

namespace directed {

namespace {

constexpr int kMostUnits = 2500;
constexpr double kMostPathBytes = 1e8;
constexpr int kSmallZone = 32;
constexpr double kNewHeat = 0.5, kRenewedHeat = 0.3, kLastHeat = 0.1;
constexpr int kRound = 12, kKeptOrders = 6;
constexpr int kAgreeing = 8;          // new orders that must reach the best tour
constexpr double kMostSteps = 1.6e6;  // to settle

double sumOfPowers(const std::vector<Group>& units, int power) {
    double sum = 0;
    for (Group unit : units) sum += std::pow(unit.size(), power);
    return sum;
}

}  // namespace

bool ClusterOrderStage::applies(const Problem& problem, const std::vector<Group>& units) {
    return 3 * count(units) <= 2 * problem.size() && count(units) <= kMostUnits &&
           sumOfPowers(units, 3) <= kMostPathBytes;
}

bool ClusterOrderStage::suffices(const Problem& problem, const std::vector<Group>& units) {
    const Tree& tree = problem.tree;
    const auto plain = [&](Group unit) {
        const int above = tree.parent(unit.begin);
        const bool split = unit.size() == 1 && above != tree.root() &&
                           count(tree.children(above)) == tree.group(above).size();
        return unit.size() <= kSmallZone && !split;
    };
    return std::all_of(units.begin(), units.end(), plain);
}

ClusterOrderStage::ClusterOrderStage(Search& search, const std::vector<Group>& units)
    : search_(search),
      zoning_(search.problem, units, search.workers, search.context.control),
      passages_(search.workers.size()) {
    const double size = count(units);
    loss_ = search.loss * std::sqrt(search.problem.size() / size);
    // A step over large zones is slow, but their order is seldom in doubt.
    const double slowness = std::max(1.0, sumOfPowers(units, 2) / size / 1000);
    steps_ = 25 * size * std::clamp(size, 8.0, 50.0) / slowness * search.options.effort;
    learn({search.best()});
}

void ClusterOrderStage::learn(const std::vector<Tour>& tours) {
    if (!zoning_.learn(tours, search_.workers, search_.random)) return;
    for (auto& passage : passages_) passage.reset();
}

std::vector<Tour> ClusterOrderStage::cool(const std::vector<Tour>& starts) {
    const int steps = static_cast<int>(std::min(steps_, 1e9));
    return search_.makeTours(count(starts), [&](int task, Random& random, int thread) {
        const bool fresh = starts[task].order.empty();
        const Order start = fresh ? newTour(search_.context, random) : starts[task].order;
        if (start.empty()) return Tour{};
        if (!passages_[thread]) passages_[thread].emplace(search_.problem, zoning_);
        return reorder(search_.context, zoning_, *passages_[thread], start,
                       {steps, (fresh ? kNewHeat : kRenewedHeat) * loss_, kLastHeat * loss_}, random);
    });
}

std::vector<Tour> ClusterOrderStage::explore(int orders) { return cool(std::vector<Tour>(orders)); }

void ClusterOrderStage::settle(double effort) {
    int agreeing = 0;
    for (double spent = 0; !search_.over();) {
        const Score before = search_.best().score;
        const std::vector<Tour> tours = explore(kRound);
        improve(tours, 0);
        if (search_.best().score < before) agreeing = 0;
        for (const Tour& tour : tours) agreeing += tour.score == search_.best().score;
        const bool first = spent == 0;
        spent += (kRound + kKeptOrders) * steps_ / search_.options.effort;
        if (!first && (agreeing >= kAgreeing * effort || spent >= kMostSteps * effort)) return;
    }
}

std::vector<Tour> ClusterOrderStage::improve(std::vector<Tour> tours, int newOrders) {
    join(elite_, tours);
    elite_.push_back(search_.best());
    keepBest(elite_, kKeptOrders);
    learn(elite_);
    // Long orders take long to cool.
    const int affordable = std::max(static_cast<int>(kMostSteps * search_.options.effort / steps_), 2);
    tours = elite_;
    tours.resize(std::min(count(tours), affordable));
    tours.resize(tours.size() + std::min(newOrders, affordable));
    tours = cool(tours);
    join(elite_, tours);
    return tours;
}

}  // namespace directed
