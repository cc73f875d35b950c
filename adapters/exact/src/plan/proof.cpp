#include "plan/proof.h"

#include <numeric>

#include "plan/root.h"
#include "plan/rules.h"
#include "plan/stage.h"

namespace {

constexpr int kMostEnumerated = 14;  // the most stops of a cluster whose paths are all enumerated
constexpr int kMostLazy = 400;       // and of one whose paths are solved when the LP uses them
// The share of the gap that a round of cuts must close. The root LP is patient if it may be the last, or has
// left many edges.
constexpr double kRootGain = 0.04;
constexpr double kPatientRootGain = 0.004;
constexpr int kSubtourOverrun = 3;  // times the effort, to finish the subtour cuts and the pricing
constexpr Cost kGoodTour = 50;      // a good tour is within one part in this of the bound
constexpr double kLikelyProofGap = 0.01;
constexpr std::size_t kEdgesPerStop = 60;
constexpr std::size_t kLeastEdges = 50'000;

std::vector<Closure> closuresFor(const Problem& problem) {
    std::vector<Closure> closures;
    for (int cluster = problem.n; cluster < problem.groups.size(); ++cluster) {
        const Ints& stops = problem.groups.stops(cluster);
        const int size = sizeOf(stops);
        const bool innermost = std::all_of(stops.begin(), stops.end(),
                                           [&](int stop) { return problem.groups.parent(stop) == cluster; });
        if (!innermost || isRuledInside(problem, cluster)) continue;
        if (size <= kMostEnumerated) {
            closures.push_back({cluster, true});
        } else if (size <= kMostLazy && 2 * size < problem.n) {
            closures.push_back({cluster, false});
        }
    }
    return closures;
}

void search(const Root& root, const std::vector<Edge>& edges, Incumbent& best, Settings settings,
            Effort& effort) {
    const std::vector<Closure> closures = closuresFor(*root.model().problem);
    std::optional<Stage> stage;
    if (!closures.empty())
        stage.emplace(
            best, "cluster-paths",
            std::to_string(closures.size()) + " clusters can be replaced by the best paths through them");
    Formulation formulation(root.model(), edges, closures, effort, settings.seed);
    if (stage) stage->gained("a model of " + std::to_string(formulation.model().columns.size()) + " columns");
    stage.emplace(best, "branch-and-cut", "the bound is still below the tour");

    std::deque<Worker> team;
    std::vector<Worker*> workers;
    for (int number = 0; number < settings.threads; ++number)
        workers.push_back(&team.emplace_back(formulation.model(), effort, settings.seed + number));

    // A comb may need to count the edges of paths, which lazy clusters do not tell.
    Snapshot first = formulation.firstLp();
    for (const Snapshot::Row& row : root.cutting().lp.snapshot(0).rows)
        if (row.constraint && (row.constraint->isComb ? !formulation.isLazy() : !row.permanent))
            first.rows.push_back({row.constraint, row.permanent});
    team[0].cutting.separation = root.cutting().separation;

    Refine refine;
    if (formulation.isLazy())
        refine = [&](const Entries& solution, Cost gap, int threads) {
            return formulation.refine(solution, gap, threads);
        };
    best.prove(searchTree(std::move(first), root.bound(), best, workers, kLikelyProofGap, refine));
}

}  // namespace

void prove(Problem& problem, Ints tour, Settings settings, Effort& effort, const Printer& print) {
    tour = problem.renumber(std::move(tour));
    barArcs(problem);
    Incumbent best(problem, tour, print);
    Ints inTurn(problem.n);
    std::iota(inTurn.begin(), inTurn.end(), 0);
    best.offer(inTurn, 0);  // the greedy tour, if the given one is poor

    std::optional<Stage> stage;
    stage.emplace(best, "root-lp", "every proof begins with a bound over all edges");
    Root root(problem, best.length() < problem.objective(tour) ? inTurn : tour, effort, settings.seed);
    effort.allowTimes(kSubtourOverrun);
    root.run(best, effort.limited() ? kPatientRootGain : kRootGain);
    stage.reset();
    if (effort.nearlySpent()) return;
    effort.allowTimes(1);

    std::size_t most = std::max(kLeastEdges, kEdgesPerStop * problem.n);
    const auto isOpen = [&] { return !root.model().reaches(root.bound(), best.length()); };
    if (!effort.limited() && isOpen() && root.select(best.length(), most / 2).horizon < best.length()) {
        const Stage patient(best, "more-root-cuts", "the root LP rules out too few edges");
        root.run(best, kPatientRootGain);
        // If the tour is good, a search among too few edges would only have to be repeated.
        if (best.length() - root.bound() < root.bound() / kGoodTour) most *= 4;
    }
    // A poor tour rules out few edges. Then look among the likeliest first, for a better one.
    for (; isOpen(); most *= 4) {
        stage.emplace(best, "edge-elimination", "a better tour can use only edges with a low reduced cost");
        const auto [edges, horizon] = root.select(best.length(), most);
        best.setHorizon(horizon);
        stage->gained("a list of " + std::to_string(edges.size()) + " edges for the tours under " +
                      std::to_string(horizon));
        stage.reset();
        search(root, edges, best, settings, effort);
        if (horizon >= best.length()) break;
    }
}
