#include "directed/plan/evolution.h"

#include "directed/genetic/population.h"
#include "directed/plan/tuning.h"
#include "directed/stops/nearest_neighbour.h"
#include "directed/stops/sections.h"

namespace directed {

Order newTour(const Context& context, Random& random) {
    return context.problem.hasRules() ? randomInsertionTour(context.problem, random, context.control)
                                      : nearestNeighbourTour(context, random);
}

std::vector<Tour> newTours(Search& search, int size, Cooling cooling) {
    return search.makeTours(size, [&](int, Random& random, int) {
        const Order start = newTour(search.context, random);
        Cooling own = cooling;
        if (search.problem.windows) {
            const double coolness = kTuning.coolnessUnderWindows.draw(random);
            own.hot *= coolness;
            own.cold *= coolness;
        }
        return start.empty() ? Tour{} : anneal(search.context, start, own, random);
    });
}

namespace {

// The best few tours take the better sections of all others. A tour is empty if the search ended before it.
std::vector<Tour> withBetterSections(Search& search, const std::vector<Tour>& tours) {
    std::vector<Tour> best = tours;
    keepBest(best, kTuning.elite / 6);
    return search.makeTours(count(best), [&](int task, Random&, int) {
        for (const Tour& other : tours)
            if (!search.context.control.halted()) takeBetterSections(search.problem, best[task], other.order);
        return best[task];
    });
}

}  // namespace

std::vector<Tour> evolve(Search& search, const std::vector<Tour>& tours) {
    if (search.over()) return tours;
    Population population(search.context, tours, search.workers);
    for (const bool block : {false, true}) {
        Score least = kWorst;
        for (int generation = 0, lastGain = 0, idle = 0; !search.over() && !population.converged();
             ++generation) {
            idle = population.breed(search.options.offspring, block, search.random) > 0 ? 0 : idle + 1;
            const Tour best = population.best();
            search.offer(best);
            if (best.score < least) {
                least = best.score;
                lastGain = generation;
            }
            if (idle >= kTuning.idleGenerations ||
                generation - lastGain > std::max(kTuning.stalledGenerations, generation / 5))
                break;
        }
    }
    std::vector<Tour> bred = population.tours();
    if (search.problem.hasDepot && search.problem.hasRulesBeyondArcs())
        join(bred, withBetterSections(search, bred));
    return bred;
}

std::vector<Tour> breedTours(Search& search, double effort) {
    const Problem& problem = search.problem;
    const double n = problem.size();
    int size = problem.windows ? kTuning.populationUnderWindows : kTuning.annealedPopulation;
    const double steps = problem.windows ? kTuning.stepsUnderWindows : kTuning.stepsPerBredStop;
    Cooling cooling = search.cooling(steps * n * effort, kTuning.hot, kTuning.cold);
    if (!problem.hasRulesBeyondArcs()) {
        size =
            std::max(static_cast<int>(effort * std::min(kTuning.population, kTuning.stopsInPopulation / n)),
                     kTuning.leastPopulation);
        // A descent alone may leave a hard clause broken.
        cooling = search.cooling(problem.hardInWeights.empty() ? 0 : std::min(n, 200.0), kTuning.warm,
                                 kTuning.cold);
    }
    if (search.options.population > 0) size = search.options.population;
    std::vector<Tour> tours = evolve(search, newTours(search, size, cooling));
    keepBest(tours, kTuning.elite / 2);
    return tours;
}

void Elite::add(const std::vector<Tour>& tours) {
    join(tours_, tours);
    keepBest(tours_, kTuning.elite);
}

void Elite::recombine(Search& search, const std::vector<Tour>& tours) {
    if (search.over()) return;
    join(tours_, tours);
    tours_.push_back(search.best());
    keepBest(tours_, 2 * kTuning.elite);
    tours_ = evolve(search, tours_);
    add(tours);
}

}  // namespace directed
