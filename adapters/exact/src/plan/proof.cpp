#include "plan/proof.h"

#include <numeric>

#include "plan/incumbent.h"
#include "plan/root.h"
#include "plan/rules.h"

namespace {

constexpr int kMostTraced = 14;  // stops in a cluster
constexpr int kMostLazy = 400;
// Of the gap, in a round. The first LP is patient if it may be the last, or has left many edges.
constexpr double kRootGain = 0.04, kPatientRootGain = 0.004;
constexpr int kSubtourOverrun = 3;  // times the effort, to finish the subtour cuts and the pricing
constexpr Cost kGoodTour = 50;      // it is within one part in this of the bound
constexpr double kLikelyProofGap = 0.01;
constexpr std::size_t kEdgesPerStop = 60, kLeastEdges = 50'000;

std::vector<Closure> closuresFor(const Problem& problem) {
    std::vector<Closure> closures;
    for (int cluster = problem.n; cluster < problem.groups.size(); ++cluster) {
        const Ints& stops = problem.groups.stops(cluster);
        const int size = sizeOf(stops);
        const bool innermost = std::all_of(stops.begin(), stops.end(),
                                           [&](int stop) { return problem.groups.parent(stop) == cluster; });
        if (!innermost || isRuledInside(problem, cluster)) continue;
        if (size <= kMostTraced) {
            closures.push_back({cluster, true});
        } else if (size <= kMostLazy && 2 * size < problem.n) {
            closures.push_back({cluster, false});
        }
    }
    return closures;
}

void search(const Root& root, const std::vector<Edge>& edges, Incumbent& best, Settings settings,
            Effort& effort) {
    Formulation formulation(root.model(), edges, closuresFor(*root.model().problem), effort, settings.seed);
    std::deque<Worker> team;
    std::vector<Worker*> workers;
    for (int number = 0; number < settings.threads; ++number)
        workers.push_back(&team.emplace_back(formulation.model(), effort, settings.seed + number));

    // A comb may need to count the edges of paths, which lazy clusters do not tell.
    Snapshot first = formulation.firstLp();
    for (const Snapshot::Row& row : root.cutting().lp.snapshot(0).rows)
        if (row.constraint && (row.constraint->isComb ? !formulation.isLazy() : !row.lasting))
            first.rows.push_back({row.constraint, row.lasting});
    team[0].cutting.separation = root.cutting().separation;

    Refine refine;
    if (formulation.isLazy())
        refine = [&](const Entries& solution, Cost gap, int threads) {
            return formulation.refine(solution, gap, threads);
        };
    best.prove(searchTree(std::move(first), root.bound(), best, workers, kLikelyProofGap, refine));
}

}  // namespace

void prove(Problem& problem, Ints tour, Settings settings, Effort& effort) {
    tour = problem.renumber(std::move(tour));
    barArcs(problem);
    Incumbent best(problem, tour);
    Ints inTurn(problem.n);
    std::iota(inTurn.begin(), inTurn.end(), 0);
    best.offer(inTurn, 0);  // the greedy tour, if the given one is poor
    Root root(problem, best.length() < problem.objective(tour) ? inTurn : tour, effort, settings.seed);
    effort.allowTimes(kSubtourOverrun);
    root.run(best, effort.limited() ? kPatientRootGain : kRootGain);
    if (effort.nearlySpent()) return;
    effort.allowTimes(1);
    std::size_t most = std::max(kLeastEdges, kEdgesPerStop * problem.n);
    const auto isOpen = [&] { return !root.model().reaches(root.bound(), best.length()); };
    if (!effort.limited() && isOpen() && root.select(best.length(), most / 2).horizon < best.length()) {
        root.run(best, kPatientRootGain);
        // If the tour is good, a search among too few edges would only have to be repeated.
        if (best.length() - root.bound() < root.bound() / kGoodTour) most *= 4;
    }
    // A poor tour rules out few edges. Then look among the likeliest first, for a better one.
    for (; isOpen(); most *= 4) {
        const auto [edges, horizon] = root.select(best.length(), most);
        best.setHorizon(horizon);
        best.log("a tour under " + std::to_string(horizon) + " can use only " + std::to_string(edges.size()) +
                 " edges");
        search(root, edges, best, settings, effort);
        if (horizon >= best.length()) break;
    }
}
