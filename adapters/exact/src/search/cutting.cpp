#include "search/cutting.h"

#include <cmath>

#include "cuts/late_paths.h"

namespace {

constexpr int kRootTailRounds = 4;  // rounds over which the gain is judged
constexpr int kNodeTailRounds = 1;
constexpr int kRootRoundsPerPricing = 2;
constexpr int kNodeRoundsPerPricing = 5;

constexpr int kMostSubtourRounds = 60;

// Shares of the gap. Pricing stalls when new columns lower the objective by less than the first. A node may
// then branch, if its bound lacks less than the second.
constexpr double kLeastPricingGain = 0.02;
constexpr double kMostUnpriced = 0.3;
constexpr double kIdleReducedCost = 1;  // in typical costs; a dearer column leaves the LP after a stall

bool isWhole(const Relaxation& lp) {
    return std::all_of(lp.solution().begin(), lp.solution().end(), [&](Entry entry) {
        return entry.index < lp.model().extras || entry.value > 1 - 10 * kEpsilon ||
               entry.value < 10 * kEpsilon;
    });
}

bool hasNoUnsolvedPath(const Relaxation& lp) {
    return std::all_of(lp.solution().begin(), lp.solution().end(), [&](Entry entry) {
        return lp.model().columns[entry.index].knowledge != Knowledge::kUnsolved;
    });
}

// Whether to work on the solution's paths at once, and not only when cuts and pricing are done. That pays for
// paths of which nothing is known, and where the clusters are so many that their LPs are cheap beside this
// one.
bool shouldRefineEarly(const Relaxation& lp) {
    const Model& model = lp.model();
    const bool areMany = 2 * sizeOf(model.closed) * sizeOf(model.closed) >= model.stops;
    return std::any_of(lp.solution().begin(), lp.solution().end(), [&](Entry entry) {
        const Column& column = model.columns[entry.index];
        return column.knowledge == Knowledge::kUnsolved && (areMany || column.cost == 0);
    });
}

// Offers a whole solution, if it is one cycle and all its paths are known.
void offerSolution(const Relaxation& lp, Goal& goal) {
    const Model& model = lp.model();
    std::vector<Ints> neighbours(model.nodes());
    const auto join = [&](int u, int v) {
        neighbours[u].push_back(v);
        neighbours[v].push_back(u);
    };
    Fixed cost = 0;
    for (const auto& [number, value] : lp.solution()) {
        const Column& column = model.columns[number];
        if (value < 0.5 || number < model.extras) continue;
        if (column.knowledge != Knowledge::kExact) return;
        cost += column.cost;
        if (column.closed < 0) join(column.u, column.v);
        for (int at = 1; at < sizeOf(column.path); ++at) join(column.path[at - 1], column.path[at]);
    }
    if (std::any_of(neighbours.begin(), neighbours.end(), [](const Ints& two) { return two.size() != 2; }))
        return;
    Ints cycle{0};
    for (int node = model.directed ? model.leaving(0) : neighbours[0][0]; node != 0;) {
        const int previous = cycle.back();
        cycle.push_back(node);
        node = neighbours[node][0] + neighbours[node][1] - previous;
    }
    if (sizeOf(cycle) == model.nodes())
        goal.offer(cycle, static_cast<Cost>(std::min<Fixed>(cost, kLargestCost)));
}

// `bound` holds for the travel and the broken rules of each tour in the node, so the rest is left for
// lateness.
Cuts latePaths(const Relaxation& lp, const Goal& goal, Cost bound, bool whole) {
    if (!lp.model().checksWindows) return {};
    return findLatePaths(lp.model(), lp.solution(), std::max<Cost>(0, goal.cutoff() - 1 - bound), whole,
                         lp.effort());
}

// Detects tailing off: the last few rounds of cuts have gained too little.
class TailingOff {
public:
    explicit TailingOff(int rounds) : rounds_(rounds) {}

    bool stalls(double objective, double leastGain) const {
        return sizeOf(before_) >= rounds_ &&
               objective - before_[before_.size() - rounds_] <= leastGain * rounds_;
    }
    void note(double objective) { before_.push_back(objective); }
    void restart() { before_.clear(); }

private:
    int rounds_;
    Reals before_;
};

}  // namespace

Cutting::Verdict Cutting::run(Goal& goal, Cost bound, const Plan& plan) {
    TailingOff tailing(plan.isRoot ? kRootTailRounds : kNodeTailRounds);
    // The first LP gets subtour cuts alone for a while, since they are cheap and move it most.
    int subtourRounds = plan.isRoot && lp.cuts().empty() ? kMostSubtourRounds : 0;
    int unpriced = 0;
    int failedProofs = 0;
    double beforePricing = INFINITY;  // the last objective, if only new columns have come since
    while (bound < goal.cutoff()) {
        const bool solved = lp.solve(goal.cutoff(), failedProofs > 0) == Relaxation::Outcome::kOptimal;
        const bool whole = solved && isWhole(lp);
        if (whole) offerSolution(lp, goal);
        const double objective = lp.objective();
        const double gap = static_cast<double>(goal.cutoff() - 1) - objective;

        Cuts cuts;
        if (solved && (gap >= 0 || failedProofs > 0)) {
            // Combs would be wasted on a solution whose paths may yet turn out to be dearer.
            const bool isSettled = hasNoUnsolvedPath(lp);
            if (whole || subtourRounds > 0 || !isSettled) {
                cuts = separation.violatedCuts(lp, 0);
                subtourRounds = cuts.empty() ? 0 : std::max(0, subtourRounds - 1);
            }
            if (cuts.empty() && whole) cuts = latePaths(lp, goal, bound, true);
            const double leastGain =
                plan.leastGain * std::clamp(gap, 0.1, std::max(0.1, plan.likelyGap * objective));
            if (cuts.empty() && !whole && isSettled && !lp.effort().isWindingDown() &&
                !tailing.stalls(objective, leastGain)) {
                cuts = separation.violatedCuts(lp, plan.tries, plan.threads);
                for (const Cut& cut : latePaths(lp, goal, bound, false)) cuts.push_back(cut);
                tailing.note(objective);
            }
        }

        const bool refined = solved && gap >= 0 && plan.refine && shouldRefineEarly(lp) &&
                             plan.refine(1 + static_cast<Cost>(gap));

        Priced priced{0, false};
        if (cuts.empty() || ++unpriced >= (plan.isRoot ? kRootRoundsPerPricing : kNodeRoundsPerPricing)) {
            unpriced = 0;
            priced = plan.price();
            bound = std::max(bound, roundedUp(priced.total));
            if (plan.isRoot) goal.prove(bound);
            if (bound >= goal.cutoff()) break;
        }
        // The nodes of a closed cluster that the solution avoids have loose dual values. Pricing settles
        // them over many rounds that leave the solution as it is, so other work need not wait for that.
        const bool stalls =
            solved && gap >= 0 && priced.added && beforePricing - objective <= kLeastPricingGain * gap;
        const double lacking = objective - static_cast<double>(bound);
        beforePricing = INFINITY;
        if (!cuts.empty()) {
            separation.remember(lp.cuts(), lp.model().nodes());
            lp.dropIdleCuts();
            lp.addRows(cuts);
        } else if (stalls && !refined && plan.refine && plan.refine(1 + static_cast<Cost>(gap))) {
            lp.load(lp.snapshot(kIdleReducedCost * lp.model().typicalCost));
        } else if (stalls && !refined && !whole && !plan.isRoot && lacking <= kMostUnpriced * gap) {
            return {bound, true};
        } else if (priced.added || refined) {
            if (solved && !refined) beforePricing = objective;
            if (plan.isRoot && !plan.refine && roundedUp(priced.total) < objective - 0.1 * gap)
                tailing.restart();
        } else if (solved && plan.refine && plan.refine(goal.cutoff() - roundedUp(priced.total))) {
            // Failures may have come from costs that another thread raised.
            failedProofs = std::min(failedProofs, 1);
        } else if (solved && !whole && (gap >= 0 || failedProofs > 0)) {
            return {bound, true};
        } else if (++failedProofs == 2) {
            // The LP says that the node can be pruned, but its duals do not prove it, even with exact costs.
            lp.forgetBasis();
        } else if (failedProofs > 2) {
            break;
        }
    }
    return {bound, false};
}
