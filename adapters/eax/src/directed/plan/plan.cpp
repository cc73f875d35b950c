#include "directed/plan/plan.h"

#include "directed/plan/coolings.h"
#include "directed/plan/dynamic_program.h"
#include "directed/plan/evolution.h"
#include "directed/plan/planner.h"

namespace directed {

namespace {

// A search with a time limit ends early when so many passes have found the best tour again, or gained
// nothing.
constexpr int kConfirmations = 4;
constexpr int kBarrenPasses = 10;
constexpr double kMoreEffort = 0.5;  // for each pass

// Builds a tour, improves it briefly, and takes the scale of temperatures from it.
void firstTour(Search& search) {
    const Context& context = search.context;
    const Order built = newTour(context, search.random);
    if (!built.empty()) search.offer(anneal(context, built, Cooling{}, search.random));
    if (search.over()) return;
    search.loss = typicalLoss(context, search.best().order);
    const int n = search.problem.size();
    const int steps = std::min({2 * n, 1000, 2'000'000 / n});
    search.offer(anneal(context, search.best().order, search.cooling(steps, kCold, kCold), search.random));
    search.loss = typicalLoss(context, search.best().order);
}

}  // namespace

bool solve(Search& search, StageLog& stages) {
    const Method method = search.options.method;
    const bool named = method == Method::Eax || method == Method::Local;
    stages.run("firstTour", "every search begins with it", [&] { firstTour(search); });
    bool proven = false;
    if (!named && search.problem.size() <= kMostDynamicProgramStops)
        stages.run("solveByDynamicProgram", "so few stops can be solved exactly",
                   [&] { proven = solveByDynamicProgram(search); });
    if (proven) return true;
    if (method == Method::Start || search.over()) return search.atFloor();

    Planner planner(search, !named);
    for (int pass = 0, barren = 0, confirmations = 0; !search.over(); ++pass) {
        const Score before = search.best().score;
        const bool confirmed = planner.pass(1 + kMoreEffort * pass, stages);
        if (!search.context.control.limited() && (confirmed || pass + 1 >= planner.usualPasses())) break;
        ++barren;
        confirmations += confirmed;
        if (search.best().score < before) barren = confirmations = 0;
        if (confirmations >= kConfirmations || barren >= kBarrenPasses) break;
    }
    return search.atFloor();
}

}  // namespace directed
