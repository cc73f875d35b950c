#include "directed/plan/cluster_order.h"

#include "directed/plan/evolution.h"
#include "directed/zones/crossover.h"
#include "directed/zones/patching.h"

namespace directed {

namespace {

constexpr int kMostUnits = 2500;
constexpr int kMostSufficientUnits = 400;  // A longer order leaves too little work for each part of it.
constexpr int kLargestReliableUnit = 32;   // whose table of paths hardly ever misses the best

constexpr int kOrders = 12;     // in a population, for an effort of 1
constexpr int kTrials = 3;      // of each kind of start, before the better kind makes the rest
constexpr int kKeptOrders = 8;  // of earlier turns
constexpr int kCopies = 3;      // of the best order and of the newest, when all are recombined

// The search is settled when enough turns have confirmed the best tour. One will do if many new orders agree
// even before they are bred. Otherwise two populations may well share a fault. Every few turns that fail ask
// for one more.
constexpr double kEasyShare = 0.3;
constexpr int kConfirmations = 3;
constexpr int kTurnsPerConfirmation = 3;
constexpr int kPatience = 8;  // turns without a gain
constexpr Work kMostWork = 3'000'000'000;
constexpr int kPatienceWithLimit =
    3;  // multiplies the patience and the confirmations; the work is then unbounded

// The steps of a cooling are for each unit, and its temperatures are in typical losses of the order.
constexpr int kCoverSteps = 400;
constexpr double kCoverHeat = 0.2;
constexpr int kTourSteps = 1000;
constexpr double kLeastTourHeat = 0.4;
constexpr double kMostTourHeat =
    2.5;  // Rules raise the barriers between good orders, so no one heat suits all.
constexpr double kLastHeat = 0.05;
constexpr double kCoverNoise = 0.2;

// The same for the path through a unit: for each of its stops, and in the search's typical losses.
constexpr int kPathSteps = 4;
constexpr double kPathHeat = 1;
constexpr double kLastPathHeat = 0.25;

bool isBetter(const ScoredOrder& a, const ScoredOrder& b) { return a.score < b.score; }

}  // namespace

bool ClusterOrderStage::applies(const Problem& problem) {
    const int units = Units(problem).size();
    return units >= 2 && 3 * units <= 2 * problem.size() && units <= kMostUnits;
}

bool ClusterOrderStage::suffices(const Problem& problem) {
    const Units units(problem);
    for (int unit = 0; unit < units.size(); ++unit) {
        const auto [first, end] = units.span(unit);
        if (end - first > kLargestReliableUnit || units.isPartOfACluster(unit)) return false;
    }
    // Where precedence binds most units, few moves of whole runs are allowed, and reinserting stops does
    // better.
    std::vector<bool> bound(units.size());
    for (const Clause& clause : units.clauses())
        for (const Link& link : clause.links)
            if (clause.hard()) bound[link.a.begin] = bound[link.b.begin] = true;
    return units.size() <= kMostSufficientUnits &&
           2 * std::count(bound.begin(), bound.end(), true) <= units.size();
}

ClusterOrderStage::ClusterOrderStage(Search& search)
    : search_(search), units_(search.problem), paths_(units_) {}

bool ClusterOrderStage::wantsTurn(const Progress& progress, int confirmations) const {
    const bool limited = search_.context.control.limited();
    const int factor = limited ? kPatienceWithLimit : 1;
    const int needed =
        (easy_ ? 1 : kConfirmations) + (progress.turns - confirmations) / kTurnsPerConfirmation;
    return confirmations < factor * needed && progress.fruitlessTurns < factor * kPatience &&
           (limited || progress.work < kMostWork);
}

Order ClusterOrderStage::orderOf(const Order& tour) const {
    Order order = units_.orderOf(tour);
    std::rotate(order.begin(), std::find(order.begin(), order.end(), 0), order.end());
    return order;
}

ScoredOrder ClusterOrderStage::newOrder(const OrderSpace& space, Start start, Random& random) const {
    const Control& control = search_.context.control;
    const bool cover = start == Start::Cover;
    const Order built = cover ? patch(space, space.covers().draw(kCoverNoise * loss_, random))
                              : newTour(search_.context, random);
    if (built.empty()) return {};
    const double steps = (cover ? kCoverSteps : kTourSteps) * search_.options.effort * space.size();
    Cooling cooling;
    cooling.steps = static_cast<int>(std::min(steps, 1e9));
    const double tourHeat =
        kLeastTourHeat * std::pow(kMostTourHeat / kLeastTourHeat, random.below(100) / 100.0);
    cooling.hot = (cover ? kCoverHeat : tourHeat) * loss_;
    cooling.cold = kLastHeat * loss_;
    return annealOrder(space, cover ? built : orderOf(built), cooling, random, control);
}

// Covers do best where clusters are scattered, and hot coolings under many rules. A few trials tell which.
std::vector<Order> ClusterOrderStage::newOrders(const OrderSpace& space, int size) {
    std::vector<ScoredOrder> made(size);
    const std::uint64_t seed = search_.random.next();
    const auto make = [&](int first, int end, auto startOf) {
        search_.workers.forEach(end - first, [&](int step, int) {
            Random own(seed, first + step);
            if (!search_.context.control.halted()) made[first + step] = newOrder(space, startOf(step), own);
        });
    };
    const int trials = std::min(kTrials, size / 2);
    make(0, 2 * trials, [&](int step) { return step < trials ? Start::Cover : Start::Tour; });
    const auto medianFrom = [&](int first) {
        std::stable_sort(made.begin() + first, made.begin() + first + trials, isBetter);
        return made[first + trials / 2].score;
    };
    const Start better = medianFrom(trials) < medianFrom(0) ? Start::Tour : Start::Cover;
    make(2 * trials, size, [&](int) { return better; });

    const Score best = std::min_element(made.begin(), made.end(), isBetter)->score;
    easy_ = std::count_if(made.begin(), made.end(),
                          [&](const ScoredOrder& order) { return order.score == best; }) >= kEasyShare * size;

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
                      search_.cooling(kPathSteps * stops, kPathHeat, kLastPathHeat), random);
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
    const int size =
        search_.options.population > 0 ? search_.options.population : static_cast<int>(kOrders * effort);
    const std::vector<Order> orders = newOrders(space, std::max(size, 2));
    const Order bred = breed(space, orders);
    if (bred.empty()) return {};
    const Tour own = offer(space, bred);
    std::vector<Order> parents = kept_;
    if (count(kept_) == kKeptOrders) kept_.erase(kept_.begin());
    kept_.push_back(bred);
    parents.insert(parents.end(), kCopies, bred);
    parents.insert(parents.end(), kCopies, before);
    return {own, polishPaths(offer(space, breed(space, parents)))};
}

}  // namespace directed
