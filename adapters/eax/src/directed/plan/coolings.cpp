#include "directed/plan/coolings.h"

#include "directed/plan/evolution.h"
#include "directed/plan/tuning.h"

namespace directed {

std::vector<Tour> annealTours(Search& search, std::vector<Tour> elite, double effort) {
    const int n = search.problem.size();
    const int chains = std::clamp(2 * kTuning.mostAnnealedBredStops / n, 2, 8);
    elite.push_back(search.best());
    keepBest(elite, chains);
    elite.resize(chains);
    const double steps = kTuning.stepsPerStop * std::min(n, 1'000'000 / n) * effort;
    return search.makeTours(chains, [&](int task, Random& random, int) {
        const bool fresh = elite[task].order.empty();
        const Order start = fresh ? newTour(search.context, random) : elite[task].order;
        // Moving a pickup with its delivery costs several arcs, so pairs set at a higher temperature.
        const bool melts = task % 4 == 3 || search.problem.precedence.hasPairs();
        const Cooling cooling = melts
                                    ? search.cooling(steps, kTuning.molten, 2 * kTuning.cold)
                                    : search.cooling(steps, fresh ? kTuning.hot : kTuning.warm, kTuning.cold);
        return start.empty() ? Tour{} : anneal(search.context, start, cooling, random);
    });
}

}  // namespace directed
