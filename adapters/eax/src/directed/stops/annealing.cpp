#include "directed/stops/annealing.h"

#include "directed/stops/sections.h"

namespace directed {

namespace {

// The weight of time warp rises while the route is late, and falls while it is punctual. So the search keeps
// crossing the border between the two, near which the best tours lie. Weights are in ticks of travel.
constexpr double kLateRise = 1.04;
constexpr double kPunctualFall = 0.98;
constexpr double kLeastLateWeight = 0.05;
constexpr double kMostPunctualWeight = 30;
// Late in a cooling that has found no punctual tour, the weight rises until it outweighs any price.
constexpr double kUrgentRise = 2;
constexpr Cost kMostLateCost = Cost{1} << 54;

void adaptLateWeight(const Problem& problem, Route& route, bool urgent) {
    double weight = route.lateWeight() / problem.costOfTime;
    if (route.lateCost() == 0)
        weight = std::clamp(weight * kPunctualFall, kLeastLateWeight, kMostPunctualWeight);
    else if (route.lateCost() < kMostLateCost)
        weight *= urgent ? kUrgentRise : kLateRise;
    route.setLateWeight(weight * problem.costOfTime);
}

Work workOfStep(const Problem& problem, Span span) {
    return 3000 + 40 * Work{span.last - span.first} + 100 * Work{count(problem.clauses)};
}

}  // namespace

Tour anneal(const Context& context, const Order& start, Span span, Cooling cooling, Random& random) {
    const Problem& problem = context.problem;
    const bool hardWindows = problem.windows && problem.windows->hard();
    Route route(problem, start, span);
    Descent descent(problem, context.neighbours, route);
    Perturbation perturbation(problem, context.neighbours, route, descent, random);
    Tour best{start, route.score()};
    Score current = route.relaxedScore();
    const double factor = std::pow(cooling.cold / cooling.hot, 1.0 / std::max(cooling.steps, 1));
    double temperature = cooling.hot;
    for (int step = 0; step <= cooling.steps && !context.control.halted(); ++step, temperature *= factor) {
        if (hardWindows) {
            current.value -= route.lateCost();
            adaptLateWeight(problem, route, best.score.late > 0 && 2 * step > cooling.steps);
            current.value += route.lateCost();
        }
        if (step == 0)
            descent.wakeAll();
        else
            perturbation.perturb();
        descent.run(&context.control);
        if (!route.changed()) continue;
        const Score relaxed = route.relaxedScore();
        // A tour can be the best so far and yet be taken back, if the one before it was late.
        const bool late = hardWindows && route.lateCost() > 0;
        if (!late || !best.score.feasible())
            if (const Score score = late ? route.score() : relaxed; score < best.score)
                best = {route.sequence().order(), score};
        if (current + tolerance(temperature, random) < relaxed) {
            route.undo();
            continue;
        }
        // Windows keep each stop near its place, so the parts of the day gain and lose independently. A warm
        // tour is never at its best in all of them at once.
        if (problem.windows) takeBetterSections(problem, best, route.sequence().order(), route.changes());
        route.commit();
        current = relaxed;
    }
    context.control.addWork((cooling.steps + 10) * workOfStep(problem, span));
    return best;
}

Tour anneal(const Context& context, Order start, Cooling cooling, Random& random) {
    // The first stop never moves, so without a depot another one is first each time.
    if (!context.problem.hasDepot)
        std::rotate(start.begin(), start.begin() + random.below(count(start)), start.end());
    Tour best = anneal(context, start, {0, count(start)}, cooling, random);
    assert(best.score == context.problem.score(best.order));
    return best;
}

double typicalLoss(const Context& context, const Order& tour) {
    const Problem& problem = context.problem;
    constexpr int kRank = 4;
    std::vector<Cost> losses;
    for (int place = 0; place < count(tour); ++place) {
        const Stop from = tour[place], to = tour[(place + 1) % count(tour)];
        std::vector<Cost> weights;
        for (const Neighbour& near : context.neighbours[from])
            weights.push_back(near.weight - problem.tollOf(from, near.stop));
        if (weights.empty()) continue;
        std::sort(weights.begin(), weights.end());
        const Cost taken = problem.weight(from, to) - problem.tollOf(from, to);
        // Bonuses make weights negative, and are no measure of the costs.
        losses.push_back(std::max({taken, weights[std::min(kRank, count(weights) - 1)] / 2, Cost{0}}));
    }
    if (losses.empty()) return 1;
    // Forbidden arcs are no measure either, so each loss is capped at ten times the median.
    std::sort(losses.begin(), losses.end());
    const auto positive = std::upper_bound(losses.begin(), losses.end(), 0);
    const Cost most = positive == losses.end() ? 0 : 10 * positive[(losses.end() - positive) / 2];
    double sum = 0;
    for (Cost loss : losses) sum += static_cast<double>(std::min(loss, most));
    return std::max(sum / count(losses), 0.5);
}

}  // namespace directed
