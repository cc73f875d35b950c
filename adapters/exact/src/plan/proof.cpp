#include "plan/proof.h"

#include <numeric>

#include "plan/headway.h"
#include "plan/root.h"
#include "plan/rules.h"
#include "plan/stage.h"
#include "plan/windows.h"

namespace {

// The share of the gap that a round of cuts must close in the root LP. It is brief if the clusters can be
// closed, and patient if it may be the last LP or has left many edges.
constexpr double kBriefRootGain = 0.25;
constexpr double kRootGain = 0.04;
constexpr double kPatientRootGain = 0.004;
constexpr int kRootTries = 4;
constexpr int kBriefTries = 2;

constexpr int kSubtourOverrun = 3;  // times the budget, to finish the subtour cuts and the pricing
constexpr Cost kGoodTour = 50;      // a good tour is within one part in this of the bound
constexpr double kLikelyProofGap = 0.01;
constexpr std::size_t kEdgesPerStop = 60;
constexpr std::size_t kLeastEdges = 50'000;

// The dynamic program first keeps few labels of each length, and then ever more, up to a number in all.
constexpr int kFirstWidth = 100;
constexpr int kWidthGrowth = 6;
constexpr int kMostLabels = 12'000'000;
constexpr int kMostLooseLabels = 200'000;  // if the windows are loose, it is only a way to find a tour
constexpr int kMostUnordered = 45;         // they are loose if a stop can swap places with more, on average

// Stands between the incumbent and a search that ignores the windows, and so may find late tours. Its bounds
// are true all the same.
class UntimedGoal : public Goal {
public:
    UntimedGoal(const Problem& problem, Incumbent& best) : problem_(problem), best_(best) {}

    Cost cutoff() const override { return std::min<Cost>(best_.cutoff(), shortest_); }
    void prove(Cost bound) override { best_.prove(std::min(bound, cutoff())); }
    void log(const std::string& line) override { best_.log(line); }
    void offer(const Ints& cycle, Cost cost) override {
        best_.offer(cycle, cost);
        const Cost length = problem_.untimedObjective(problem_.stopsOf(cycle));
        const std::lock_guard lock(mutex_);
        if (length < std::min<Cost>(shortest_, problem_.ceiling)) shortest_ = length;
    }

private:
    const Problem& problem_;
    Incumbent& best_;
    std::mutex mutex_;
    std::atomic<Cost> shortest_{kLargestCost};
};

class Proof {
public:
    Proof(Problem& problem, Ints tour, const Settings& settings, const Printer& print)
        : problem_(problem), settings_(settings), best_(problem, tour, print), start_(std::move(tour)) {
        // The stops are numbered along a greedy tour if the given one is poor.
        Ints inTurn(problem.n);
        std::iota(inTurn.begin(), inTurn.end(), 0);
        const Cost given = best_.length();
        best_.offer(inTurn, 0);
        if (best_.length() < given) start_ = inTurn;
    }

    void run() {
        if (settings_.givesUp)
            effort_.limitBy(Headway(best_, problem_.n, settings_.budget, settings_.spareSeconds));
        if (isForBound()) {
            effort_.limitTo(kSubtourOverrun * settings_.budget);
            effort_.windDownAt(settings_.budget / 4 * 3);
        }
        if (!barArcs(problem_)) best_.prove(kLargestCost);
        if (isOpen() && problem_.timing) tighten(0, "the windows rule out arcs and orders");
        if (isOpen()) solveRoot("every proof begins with a bound over all edges");
        if (isOpen() && settings_.awaitTour && takeLaterTour() && isOpen())
            solveRoot("smaller gains count now that the gap is smaller");
        if (effort_.isWindingDown()) return;
        if (isForBound()) effort_.limitTo(settings_.budget);
        if (isOpen() && problem_.timing && problem_.timing->latePrice != kHard)
            tighten(root_->bound(), "the gap limits how late a better tour can be");
        if (isOpen() && problem_.timing) label();
        if (isOpen()) branchAndCut();
    }

private:
    bool isOpen() const { return best_.bound() < std::min(best_.length(), problem_.ceiling); }
    int threads() const { return settings_.budget > 0 ? 1 : settings_.threads; }

    // If so, most combs would lie inside clusters, where closing them does better.
    bool isMostlyClosable() const {
        int closable = 0;
        for (const Closure& closure : closuresFor(problem_, false))
            closable += sizeOf(problem_.groups.stops(closure.cluster));
        return 2 * closable >= problem_.n;
    }

    bool isForBound() const { return settings_.budget > 0 && !settings_.givesUp; }

    // `travel` is a bound on all that a tour pays but for lateness.
    void tighten(Cost travel, const std::string& reason) {
        Stage stage(best_, "time-windows", reason);
        if (!tightenWindows(problem_, best_.length() - 1 - travel, effort_)) return best_.prove(kLargestCost);
        stage.gained(std::to_string(orderedPairs()) + " pairs of stops whose order is known");
    }

    std::int64_t orderedPairs() const {
        std::int64_t pairs = 0;
        for (const Flags& later : problem_.precedes) pairs += std::count(later.begin(), later.end(), true);
        return pairs;
    }

    // Whether it is better than the best so far.
    bool takeLaterTour() {
        const Stage stage(best_, "searched-tour", "only a good tour rules out most edges");
        const Cost before = best_.length();
        best_.offer(problem_.renumbered(settings_.awaitTour()), 0);
        return best_.length() < before;
    }

    void solveRoot(const std::string& reason) {
        const Stage stage(best_, "root-lp", reason);
        if (!root_) root_.emplace(problem_, start_, effort_, settings_.seed);
        if (isForBound()) {
            root_->run(best_, kPatientRootGain, kRootTries, threads());
        } else if (isMostlyClosable()) {
            root_->run(best_, kBriefRootGain, kBriefTries, threads());
        } else {
            root_->run(best_, kRootGain, kRootTries, threads());
        }
    }

    void label() {
        const int n = problem_.n;
        const bool isTight = n - 2 * orderedPairs() / n <= kMostUnordered;
        const Stage stage(best_, "labelling",
                          isTight ? "the windows leave few orders" : "it may find a punctual tour");
        const int widest = (isTight ? kMostLabels : kMostLooseLabels) / n;
        for (int width = kFirstWidth; isOpen(); width *= kWidthGrowth) {
            best_.prove(searchLabels(problem_, root_->arcBounds(best_.cutoff()), std::min(width, widest),
                                     best_, effort_));
            best_.log(std::to_string(std::min(width, widest)) + " labels of each length");
            if (width >= widest) break;
        }
    }

    void branchAndCut() {
        std::size_t most = std::max(kLeastEdges, kEdgesPerStop * problem_.n);
        const auto hasGoodTour = [&] { return best_.length() - root_->bound() < root_->bound() / kGoodTour; };
        const std::size_t tolerated = hasGoodTour() && isMostlyClosable() ? 4 * most : most / 2;
        if (!isForBound() && root_->select(best_.length(), tolerated).horizon < best_.length()) {
            const Stage stage(best_, "more-root-cuts", "the root LP rules out too few edges");
            root_->run(best_, kPatientRootGain, kRootTries, threads());
        }
        // If the tour is good, a search among too few edges would only have to be repeated.
        if (!isForBound() && hasGoodTour()) most *= 4;
        // A poor tour rules out few edges. Then look among the likeliest first, for a better one.
        for (; isOpen(); most *= 4) {
            const std::vector<Edge> edges = eliminateEdges(most);
            const std::vector<Closure> closures = closuresFor(problem_, problem_.timing.has_value());
            if (const auto untimed = closuresFor(problem_, false); untimed.size() > closures.size()) {
                UntimedGoal goal(problem_, best_);
                search(edges, untimed, goal, false, "more clusters can be closed if the windows are ignored");
            }
            if (best_.bound() < best_.cutoff())
                search(edges, closures, best_, problem_.timing.has_value(),
                       "the bound is still below the tour");
            if (best_.cutoff() == best_.length()) break;
        }
    }

    std::vector<Edge> eliminateEdges(std::size_t most) {
        Stage stage(best_, "edge-elimination", "a better tour can use only edges with a low reduced cost");
        Root::Selection selection = root_->select(best_.length(), most);
        best_.setHorizon(selection.horizon);
        stage.gained("a list of " + std::to_string(selection.edges.size()) + " edges" +
                     (selection.horizon < best_.length() ? ", the likeliest of too many" : ""));
        return std::move(selection.edges);
    }

    void search(const std::vector<Edge>& edges, const std::vector<Closure>& closures, Goal& goal,
                bool heedsWindows, const std::string& reason) {
        std::optional<Stage> stage;
        if (!closures.empty())
            stage.emplace(
                best_, "cluster-paths",
                std::to_string(closures.size()) + " clusters can be replaced by the best paths through them");
        Formulation formulation(root_->model(), edges, closures, effort_, settings_.seed);
        if (heedsWindows) formulation.heedWindows();
        if (stage)
            stage->gained("a model of " + std::to_string(formulation.model().columns.size()) + " columns");

        stage.emplace(best_, "branch-and-cut", reason);
        std::deque<Worker> team;
        std::vector<Worker*> workers;
        for (int number = 0; number < threads(); ++number)
            workers.push_back(&team.emplace_back(formulation.model(), effort_, settings_.seed + number));
        // The root's cuts carry over. But a comb may need to count the edges of paths, which lazy clusters
        // hide.
        const bool isLazy = formulation.model().isLazy();
        Snapshot first = formulation.firstLp();
        for (const Snapshot::Row& row : root_->cutting().lp.snapshot(0).rows)
            if (row.constraint && (row.constraint->isComb ? !isLazy : !row.permanent))
                first.rows.push_back({row.constraint, row.permanent});
        team[0].cutting.separation = root_->cutting().separation;

        Refine refine;
        if (isLazy)
            refine = [&](const Relaxation& lp, Cost gap, int threads) {
                return formulation.refine(lp, gap, threads);
            };
        goal.prove(searchTree(std::move(first), root_->bound(), goal, workers, kLikelyProofGap, refine));
    }

    Problem& problem_;
    const Settings settings_;
    Incumbent best_;
    Ints start_;
    Effort effort_;
    std::optional<Root> root_;
};

}  // namespace

void prove(Problem& problem, Ints tour, const Settings& settings, const Printer& print) {
    assert(settings.budget > 0 || !settings.givesUp);
    tour = problem.renumber(std::move(tour));
    try {
        Proof(problem, std::move(tour), settings, print).run();
    } catch (const Exhausted&) {
        print(settings.givesUp ? "giving up, since the gap is not closing fast enough" : "the work is spent");
    }
}
