#include "directed/plan/evolution.h"

#include "directed/genetic/population.h"
#include "directed/stops/nearest_neighbour.h"

namespace directed {

// Breeding ends after so many generations in which the best tour, or every tour, stayed as it was.
constexpr int kStall = 30;
constexpr int kIdle = 5;

Order newTour(const Context& context, Random& random) {
    return context.problem.hasRules() ? randomInsertionTour(context.problem, random, context.control)
                                      : nearestNeighbourTour(context, random);
}

std::vector<Tour> newTours(Search& search, int size, Cooling cooling) {
    return search.makeTours(size, [&](int, Random& random, int) {
        const Order start = newTour(search.context, random);
        return start.empty() ? Tour{} : anneal(search.context, start, cooling, random);
    });
}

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
            if (idle >= kIdle || generation - lastGain > std::max(kStall, generation / 5)) break;
        }
    }
    return population.tours();
}

}  // namespace directed
