#include "directed/stops/annealing.h"

namespace directed {

Tour anneal(const Context& context, const Order& start, Span span, Cooling cooling, Random& random) {
    const Problem& problem = context.problem;
    Route route(problem, start, span);
    Descent descent(problem, context.neighbours, route);
    Perturbation perturbation(problem, context.neighbours, route, descent, random);
    Tour best{start, route.score()};
    Score current = best.score;
    const double factor = std::pow(cooling.cold / cooling.hot, 1.0 / std::max(cooling.steps, 1));
    double temperature = cooling.hot;
    for (int step = 0; step <= cooling.steps && !context.control.halted(); ++step, temperature *= factor) {
        if (step == 0)
            descent.wakeAll();
        else
            perturbation.perturb();
        descent.run();
        if (!route.changed()) continue;
        const Score score = route.score();
        if (current + tolerance(temperature, random) < score) {
            route.undo();
            continue;
        }
        route.commit();
        current = score;
        if (score < best.score) best = {route.sequence().order(), score};
    }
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
