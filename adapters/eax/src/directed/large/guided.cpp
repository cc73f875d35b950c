#include "directed/large/guided.h"

#include "directed/large/mending.h"
#include "directed/plan/tuning.h"

namespace directed {

void solveFromGuide(const Whole& whole, const Order& guide, const Order& witness, const Settings& settings,
                    Workers& workers, const Control& control, StageLog& log,
                    const Decomposition::Listener& onBetter) {
    Tour best;
    Cost gained = 0;
    const auto offer = [&](const Tour& tour) {
        if (!(tour.score < best.score)) return;
        gained += tour.score.broken == best.score.broken ? best.score.value - tour.score.value : 1;
        best = tour;
        onBetter(best);
    };
    log.run("mendedTour", "the guide tour ignores the rules", [&] {
        const Order backwards(guide.rbegin(), guide.rend());
        for (const Order& order :
             {mendedTour(whole, guide, witness), mendedTour(whole, backwards, witness), witness})
            if (!order.empty()) offer({order, whole.score(order)});
    });
    if (best.order.empty() || settings.method == Method::Start) return;

    Decomposition decomposition(whole, settings, workers, control);
    decomposition.revisitChanges(guide, best.order);
    Scheduler scheduler(control, log, [&] { return -gained; });
    Stage outline;
    outline.name = "solveOutline";
    outline.why = "the rules may ask for another outline than the guide's";
    outline.wantsTurn = [&](const Progress& progress) {
        if (control.limited()) return progress.fruitlessTurns < kTuning.patienceWithLimit;
        return progress.turns < kTuning.mostTurns && progress.fruitlessTurns < kTuning.patience;
    };
    outline.takeTurn = [&](const Progress&) { decomposition.solveOutline(best, offer); };
    scheduler.add(outline);
    Stage regions;
    regions.name = "solveRegions";
    regions.why = "the tour is too long to be searched as a whole";
    regions.wantsTurn = [&](const Progress& progress) { return decomposition.wantsRegions(progress); };
    regions.takeTurn = [&](const Progress&) { decomposition.solveRegions(best, offer); };
    scheduler.add(regions);
    scheduler.run();
}

}  // namespace directed
