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

void annealStretches(Search& search, double effort) {
    Tour whole = search.best();
    const int n = search.problem.size();
    const int stretch = kTuning.stretch;
    if (!search.problem.hasDepot)
        std::rotate(whole.order.begin(), whole.order.begin() + search.random.below(n), whole.order.end());
    std::vector<int> cuts{0};
    for (int cut = stretch / 4 + search.random.below(stretch); cut < n - stretch / 4; cut += stretch)
        cuts.push_back(cut);
    cuts.push_back(n);

    const Cooling cooling =
        search.cooling(kTuning.stepsPerStop * stretch * effort, kTuning.warm, kTuning.cold);
    const auto tours = search.makeTours(count(cuts) - 1, [&](int task, Random& random, int) {
        return anneal(search.context, whole.order, {cuts[task], cuts[task + 1]}, cooling, random);
    });
    // Clauses and windows tie the stretches together, so a gain in one may be lost beside another.
    for (int task = 0; task < count(tours); ++task) {
        if (!(tours[task].score < kWorst)) continue;
        Order joined = whole.order;
        std::copy_n(&tours[task].order[cuts[task]], cuts[task + 1] - cuts[task], &joined[cuts[task]]);
        if (const Score score = search.problem.score(joined); score < whole.score) whole = {joined, score};
    }
    search.offer(whole);
}

}  // namespace directed
