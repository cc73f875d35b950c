#include <doctest/doctest.h>

#include "local/crossings.h"
#include "local/exhaustive.h"
#include "local/greedy.h"
#include "local/kicks.h"
#include "samples.h"

TEST_CASE("local search gains what it says, and its flips can be taken back") {
    const Control control(samples::kNoLimit);
    for (int depth : {1, 3, 6}) {
        const Problem problem = samples::plane(150, 5, depth);
        const Neighbours neighbours = samples::neighboursOf(problem);
        Random random(depth);
        const Order before = samples::shuffledTour(problem, random);
        LinKernighan search(problem, neighbours, control, depth);
        search.tour.assign(before);
        for (Stop stop : before) search.wake(stop);
        const Cost gain = search.descend();
        CHECK(gain > problem.baseLength(before) / 2);
        CHECK(gain == problem.length(before) - problem.length(search.tour.order()));
        CHECK(problem.isValid(search.tour.order()));
        search.tour.undoTo(0);
        CHECK(search.tour.order() == before);
    }
}

TEST_CASE("local search leaves no gain by reversing a segment, or by swapping two") {
    const Control control(samples::kNoLimit);
    for (int seed = 0; seed < 20; ++seed) {
        const Problem problem = samples::plane(80, 1, seed);
        const int size = problem.size();
        const Neighbours everyStop(problem, size - 1, [&](Stop stop) {
            Order others = identityOrder(size);
            others.erase(others.begin() + stop);
            return others;
        });
        Random random(seed);
        LinKernighan search(problem, everyStop, control, 1);
        Order order = samples::shuffledTour(problem, random);
        for (Cost before = kInfinite; problem.length(order) < before; order = search.tour.order()) {
            before = problem.length(order);
            search.optimise(order, random);
        }
        // The edge from the stop at one place to the successor of the stop at another.
        const auto edge = [&](int from, int to) { return problem.cost(order[from], order[(to + 1) % size]); };
        Cost bestGain = 0;
        for (int a = 0; a < size; ++a) {
            for (int b = a + 1; b < size; ++b) {
                const Cost removed = edge(a, a) + edge(b, b);
                const Cost reversed = problem.cost(order[a], order[b]) + edge(a + 1, b);
                bestGain = std::max(bestGain, removed - reversed);
                for (int c = b + 1; c < size; ++c)
                    bestGain =
                        std::max(bestGain, removed + edge(c, c) - edge(a, b) - edge(b, c) - edge(c, a));
            }
        }
        REQUIRE(bestGain == 0);
    }
}

TEST_CASE("no kick is kept that lengthens the tour, and some shorten it") {
    const Control control(samples::kNoLimit);
    const Problem problem = samples::plane(200, 8, 4);
    const Neighbours neighbours = samples::neighboursOf(problem);
    Random random(4);
    LinKernighan search(problem, neighbours, control, 1);
    search.optimise(samples::shuffledTour(problem, random), random);
    const Cost first = problem.length(search.tour.order());
    for (int kick = 0; kick < 500; ++kick) {
        const Cost before = problem.length(search.tour.order());
        chainKicks(problem, neighbours, search, 1, random, control);
        REQUIRE(problem.length(search.tour.order()) <= before);
    }
    CHECK(problem.length(search.tour.order()) < first);
}

TEST_CASE("a forced crossing leaves a valid tour, and often another") {
    const Control control(samples::kNoLimit);
    const Problem problem = samples::plane(120, 4, 5);
    const Neighbours neighbours = samples::neighboursOf(problem);
    Random random(5);
    LinKernighan search(problem, neighbours, control, 3);
    search.optimise(Greedy(problem, neighbours).build(random, 0), random);
    int changed = 0;
    for (int trial = 0; trial < 100; ++trial) {
        const Cost before = problem.length(search.tour.order());
        forceCrossing(problem, neighbours, search, 2, random, control);
        REQUIRE(problem.isValid(search.tour.order()));
        changed += problem.length(search.tour.order()) != before;
    }
    CHECK(changed >= 20);
}

TEST_CASE("dynamic programming finds the shortest of all tours") {
    const Problem problem = samples::plane(8, 3, 6);
    Order order = identityOrder(problem.size());
    Cost shortest = kInfinite;
    do shortest = std::min(shortest, problem.length(order));
    while (std::next_permutation(order.begin() + 1, order.end()));
    CHECK(problem.length(shortestTour(problem)) == shortest);
}
