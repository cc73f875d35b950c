#include "directed/plan/cluster_order.h"

#include "directed/plan/evolution.h"
#include "directed/plan/tuning.h"
#include "directed/zones/crossover.h"
#include "directed/zones/patching.h"

namespace directed {

namespace {

bool isBetter(const ScoredOrder& a, const ScoredOrder& b) { return a.score < b.score; }

}  // namespace

bool ClusterOrderStage::applies(const Problem& problem) {
    const int units = Units(problem).size();
    return units >= 2 && 3 * units <= 2 * problem.size() && units <= kTuning.mostUnits;
}

bool ClusterOrderStage::suffices(const Problem& problem) {
    const Units units(problem);
    for (int unit = 0; unit < units.size(); ++unit) {
        const auto [first, end] = units.span(unit);
        if (end - first > kTuning.largestReliableUnit || units.isPartOfACluster(unit)) return false;
    }
    // Where precedence binds most units, few moves of whole runs are allowed, and reinserting stops does
    // better.
    std::vector<bool> bound(units.size());
    for (const Clause& clause : units.clauses())
        for (const Link& link : clause.links)
            if (clause.hard()) bound[link.a.begin] = bound[link.b.begin] = true;
    return units.size() <= kTuning.mostSufficientUnits &&
           2 * std::count(bound.begin(), bound.end(), true) <= units.size();
}

bool ClusterOrderStage::needsGoodPaths(const Problem& problem) {
    const Units units(problem);
    int inLargeUnits = 0;
    for (int unit = 0; unit < units.size(); ++unit) {
        const auto [first, end] = units.span(unit);
        if (end - first > kTuning.largestReliableUnit) inLargeUnits += end - first;
    }
    return 2 * inLargeUnits > problem.size();
}

ClusterOrderStage::ClusterOrderStage(Search& search)
    : search_(search), units_(search.problem), paths_(units_) {}

bool ClusterOrderStage::wantsTurn(const Progress& progress, int confirmations) const {
    const bool limited = search_.context.control.limited();
    const int factor = limited ? kTuning.orderPatienceWithLimit : 1;
    const int needed = (easy_ ? 1 : kTuning.orderConfirmations) +
                       (progress.turns - confirmations) / kTuning.turnsPerConfirmation;
    return confirmations < factor * needed && progress.fruitlessTurns < factor * kTuning.orderPatience &&
           (limited || progress.work < kTuning.mostOrderWork);
}

Order ClusterOrderStage::orderOf(const Order& tour) const {
    Order order = units_.orderOf(tour);
    std::rotate(order.begin(), std::find(order.begin(), order.end(), 0), order.end());
    return order;
}

ScoredOrder ClusterOrderStage::newOrder(const OrderSpace& space, Start start, double effort,
                                        Random& random) const {
    const Control& control = search_.context.control;
    const bool cover = start == Start::Cover;
    const Order built =
        cover ? patch(space, space.covers().draw(kTuning.coverNoise.draw(random) * loss_, random))
              : newTour(search_.context, random);
    if (built.empty()) return {};
    const double steps =
        (cover ? kTuning.coverSteps : kTuning.tourSteps) * search_.options.effort * space.size() / effort;
    Cooling cooling;
    cooling.steps = static_cast<int>(std::min(steps, 1e9));
    cooling.hot = (cover ? kTuning.coverHeat : kTuning.tourHeat.draw(random)) * loss_;
    cooling.cold = kTuning.lastOrderHeat * loss_;
    return annealOrder(space, cover ? built : orderOf(built), cooling, random, control);
}

// Covers do best where clusters are scattered, and hot coolings under many rules. A few trials tell which.
std::vector<Order> ClusterOrderStage::newOrders(const OrderSpace& space, double effort) {
    const int usual = static_cast<int>(kTuning.orders * std::pow(effort, kTuning.orderGrowth));
    const int size = std::max(search_.options.population > 0 ? search_.options.population : usual, 2);
    std::vector<ScoredOrder> made(size);
    const std::uint64_t seed = search_.random.next();
    const auto make = [&](int first, int end, auto startOf) {
        search_.workers.forEach(end - first, [&](int step, int) {
            Random own(seed, first + step);
            if (!search_.context.control.halted())
                made[first + step] = newOrder(space, startOf(step), effort, own);
        });
    };
    const int trials = std::min(kTuning.orderTrials, size / 2);
    make(0, 2 * trials, [&](int step) { return step < trials ? Start::Cover : Start::Tour; });
    const auto medianFrom = [&](int first) {
        std::stable_sort(made.begin() + first, made.begin() + first + trials, isBetter);
        return made[first + trials / 2].score;
    };
    const Start better = medianFrom(trials) < medianFrom(0) ? Start::Tour : Start::Cover;
    make(2 * trials, size, [&](int) { return better; });

    const Score best = std::min_element(made.begin(), made.end(), isBetter)->score;
    easy_ = std::count_if(made.begin(), made.end(), [&](const ScoredOrder& order) {
                return order.score == best;
            }) >= kTuning.easyShare * size;

    std::vector<Order> orders;
    for (ScoredOrder& order : made)
        if (!order.order.empty()) orders.push_back(std::move(order.order));
    return orders;
}

Order ClusterOrderStage::breed(const OrderSpace& space, const std::vector<Order>& orders) {
    return breedOrders(space, orders, search_.options.offspring, search_.random, search_.workers,
                       search_.context.control);
}

Tour ClusterOrderStage::offer(const OrderSpace& space, const Order& order) {
    Tour tour;
    tour.order = PricedOrder(space.layout(), order).tourFrom(0);
    tour.score = search_.problem.score(tour.order);
    search_.offer(tour);
    return tour;
}

// The paths through larger units are not exact. Annealing those of a good tour teaches the tables better
// ones.
Tour ClusterOrderStage::polishPaths(Tour tour) {
    if (tour.score == kWorst) return tour;
    std::vector<Span> stretches;
    for (int place = 0; place < count(tour.order);) {
        const auto [first, end] = units_.span(units_.of(tour.order[place]));
        if (end - first > kMostExactStops) stretches.push_back({std::max(place - 1, 0), place + end - first});
        place += end - first;
    }
    const std::vector<Tour> cooled = search_.makeTours(count(stretches), [&](int task, Random& random, int) {
        const int stops = stretches[task].last - stretches[task].first;
        return anneal(search_.context, tour.order, stretches[task],
                      search_.cooling(kTuning.pathSteps * stops, kTuning.hot, kTuning.lastPathHeat), random);
    });
    for (int task = 0; task < count(cooled); ++task) {
        if (cooled[task].order.empty()) continue;
        const auto [first, last] = stretches[task];
        Tour joined = tour;
        std::copy_n(&cooled[task].order[first + 1], last - first - 1, &joined.order[first + 1]);
        joined.score = search_.problem.score(joined.order);
        paths_.offer(cooled[task].order);
        if (joined.score < tour.score) tour = joined;
    }
    search_.offer(tour);
    return tour;
}

std::vector<Tour> ClusterOrderStage::turn(double effort, const std::vector<Tour>& elite) {
    const Control& control = search_.context.control;
    for (const Tour& tour : elite) paths_.offer(tour.order);
    paths_.update(search_.best().order, search_.workers, control);
    if (control.halted()) return {};
    const Covers covers(units_, paths_, search_.best().order, search_.workers, control);
    if (control.halted()) return {};
    const OrderSpace space(units_, paths_, covers, search_.workers);

    const Order before = orderOf(search_.best().order);
    loss_ = typicalOrderLoss(space, before);
    const std::vector<Order> orders = newOrders(space, effort);
    const Order bred = breed(space, orders);
    if (bred.empty()) return {};
    const Tour own = offer(space, bred);
    std::vector<Order> parents = kept_;
    if (count(kept_) == kTuning.keptOrders) kept_.erase(kept_.begin());
    kept_.push_back(bred);
    parents.insert(parents.end(), kTuning.orderCopies, bred);
    parents.insert(parents.end(), kTuning.orderCopies, before);
    // To make an order costs far more than to breed it, so the new ones of several turns form one large
    // population.
    pool_.insert(pool_.end(), orders.begin(), orders.end());
    pool_.erase(pool_.begin(),
                pool_.end() - std::min(count(pool_), kTuning.pooledPopulations * count(orders)));
    if (count(pool_) > count(orders) && !easy_)
        parents.insert(parents.end(), kTuning.orderCopies, breed(space, pool_));
    return {own, polishPaths(offer(space, breed(space, parents)))};
}

}  // namespace directed
