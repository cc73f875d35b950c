#include "plan/windows.h"

#include "search/labelling.h"
#include "search/tree.h"
#include "small_problems.h"

namespace {

// About half of the stops have a window. Times follow the costs in every other problem.
Problem timedProblem(Random& random, int trial) {
    Problem problem = randomProblem(random, 7 + trial % 3, true, trial % 3, 40);
    addRandomClauses(problem, random, trial % 5 == 0 ? 2 : 0);
    Timing& timing = problem.timing.emplace();
    timing.latePrice = trial % 4 < 2 ? kHard : 1 + random.below(3);
    for (int from = 0; from < problem.n; ++from) {
        const Cost service = random.below(10);
        timing.travel.emplace_back();
        for (int to = 0; to < problem.n; ++to)
            timing.travel[from].push_back(service + (trial % 2 ? problem.cost(from, to) : random.below(40)));
        const bool hasWindow = from > 0 && random.below(from <= 3 ? 6 : 3) < 2;
        timing.earliest.push_back(hasWindow ? random.below(120) : 0);
        timing.latest.push_back(hasWindow   ? timing.earliest[from] + random.below(60)
                                : from == 0 ? 230
                                            : 2 * kEndOfTime);
    }
    return problem;
}

class BestTour : public Goal {
public:
    explicit BestTour(const Problem& problem) : problem_(problem), length_(problem.ceiling) {}

    Cost cutoff() const override { return length_; }
    void offer(const Ints& cycle, Cost) override {
        length_ = std::min(length_, problem_.objective(problem_.stopsOf(cycle)));
    }

private:
    const Problem& problem_;
    Cost length_;
};

// Calls check(problem, optimum) for each problem that is still open once its windows are tightened.
template <class Check>
void forEachTimedProblem(Check check) {
    Random random(11);
    int open = 0;
    for (int trial = 0; trial < 60; ++trial) {
        CAPTURE(trial);
        Problem problem = timedProblem(random, trial);
        const Problem given = problem;
        const std::vector<Ints> tours = validTours(given);
        Cost optimum = given.ceiling;
        for (const Ints& tour : tours) optimum = std::min(optimum, given.objective(tour));
        Effort effort;
        if (!tightenWindows(problem, optimum + 20, effort)) {
            CHECK(tours.empty());
            continue;
        }
        for (const Ints& tour : tours)
            if (given.objective(tour) <= optimum + 20)
                REQUIRE(problem.objective(tour) == given.objective(tour));
        check(problem, optimum);
        ++open;
    }
    CHECK(open > 30);
}

}  // namespace

TEST_CASE("tightened windows lose no good tour, and the labels find the best or a true bound") {
    forEachTimedProblem([](const Problem& problem, Cost optimum) {
        ArcBounds bounds;
        bounds.arcs.resize(problem.n);
        for (int from = 0; from < problem.n; ++from)
            for (int to = 0; to < problem.n; ++to)
                if (to != from && problem.cost(from, to) != kBarred)
                    bounds.arcs[from].push_back({to, toFixed(problem.cost(from, to))});
        Effort effort;
        BestTour narrow(problem);
        BestTour wide(problem);
        CHECK(searchLabels(problem, bounds, 2, narrow, effort) <= optimum);
        CHECK(searchLabels(problem, bounds, 10'000, wide, effort) == optimum);
        CHECK(wide.cutoff() == optimum);
    });
}

TEST_CASE("a cluster is closed only if it has no window and its times follow its costs") {
    Random random(13);
    Problem problem = timedProblem(random, 1);
    Timing& timing = *problem.timing;
    const int cluster = problem.n;
    timing.earliest.assign(problem.n, 0);
    timing.latest.assign(problem.n, 2 * kEndOfTime);
    CHECK(cheapestIsQuickest(problem, cluster));
    ++timing.travel[1][2];
    CHECK(!cheapestIsQuickest(problem, cluster));
    --timing.travel[1][2];
    timing.latest[3] = 100;
    CHECK(!cheapestIsQuickest(problem, cluster));
}

TEST_CASE(
    "branch and cut with cuts for late paths finds the best tour, with clusters closed where that is safe") {
    int closed = 0;
    forEachTimedProblem([&](const Problem& problem, Cost optimum) {
        FullModel full(problem, closuresFor(problem, true));
        closed += sizeOf(full.model().closed);
        full.formulation->heedWindows();
        Worker worker(full.model(), full.effort, 1);
        BestTour best(problem);
        CHECK(searchTree(full.formulation->firstLp(), 0, best, {&worker}, 0.01) == optimum);
        CHECK(best.cutoff() == optimum);
    });
    CHECK(closed > 3);
}
