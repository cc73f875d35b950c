#include "cuts/subtours.h"

#include "cuts/flow.h"
#include "cuts/spanning_tree.h"
#include "small_problems.h"

namespace {

// The average of some random ways to cover the stops with one cycle or two.
Entries mixtureOfCycles(const FullModel& full, Random& random, int covers) {
    const int n = full.model().stops;
    Entries solution;
    for (int cover = 0; cover < covers; ++cover) {
        Ints order(n);
        std::iota(order.begin(), order.end(), 0);
        for (int swaps = random.below(3); swaps > 0; --swaps)
            std::swap(order[random.below(n)], order[random.below(n)]);
        const int split = random.below(3) ? 4 + random.below(2) : n;
        for (int at = 0; at < n; ++at) {
            const int next = at + 1 == split ? 0 : at + 1 == n ? split : at + 1;
            addTo(solution, full.columnOf(order[at], order[next]), 1.0 / covers);
        }
    }
    return solution;
}

Constraint subtourCut(int n, int members) {
    const NodeSet set = NodeSet::where(n, [&](int node) { return members >> node & 1; });
    return Constraint::over(Count::kCrossings, set).between(2, kNoLimit);
}

}  // namespace

TEST_CASE("a subtour cut is found exactly when some set has a boundary below 2") {
    Random random(3);
    const Problem problem = randomProblem(random, 9, false, 0);
    FullModel full(problem, FullModel::kOpen);
    int violated = 0;
    for (int trial = 0; trial < 200; ++trial) {
        const Entries solution = mixtureOfCycles(full, random, 1 + trial % 4);
        bool exists = false;
        for (int members = 1; members < 1 << (problem.n - 1); ++members)
            exists |= isViolated(full.model(), subtourCut(problem.n, members), solution);
        const Support support(full.model(), solution, View{});
        const Subtours found = findSubtours(support, random, full.effort);
        CHECK(found.violated.empty() == !exists);
        for (const VertexSet& set : found.violated)
            CHECK(isViolated(full.model(), *support.lift(Comb{{set}}), solution));
        violated += exists;
    }
    CHECK((20 < violated && violated < 180));
}

TEST_CASE("a subtour cut is found where no edge is heavy enough to be shrunk") {
    Random random(12);
    const Problem problem = randomProblem(random, 10, false, 0);
    FullModel full(problem, FullModel::kOpen);
    // The even stops and the odd ones are two cliques, with a boundary of 1.5 between them.
    Entries solution;
    for (int a = 0; a < problem.n; ++a)
        for (int b = 0; b < a; ++b) solution.push_back({full.columnOf(a, b), a % 2 == b % 2 ? 0.425 : 0.06});
    const Support support(full.model(), solution, View{});
    const Subtours found = findSubtours(support, random, full.effort);
    REQUIRE(!found.violated.empty());
    CHECK(support.boundary(found.violated[0]) == doctest::Approx(1.5));
}

TEST_CASE("a flow that is reused for one set of sources after another finds the least cut of each") {
    constexpr int kVertices = 8;  // the last is the sink
    Random random(5);
    int fellShort = 0;
    for (int trial = 0; trial < 40; ++trial) {
        Graph graph(kVertices);
        for (int arc = 0; arc < 30; ++arc) {
            const Ints ends = random.permutation(kVertices);
            addTo(graph[ends[0]], ends[1], random.fraction());
        }
        Flow flow(graph);
        flow.aimAt({kVertices - 1});
        for (int turn = 0; turn < 6; ++turn) {
            Ints sources = random.permutation(kVertices - 1);
            sources.resize(2);
            double least = kVertices * kVertices;
            for (int members = 0; members < 1 << (kVertices - 1); ++members) {
                if (!(members >> sources[0] & members >> sources[1] & 1)) continue;
                double leaving = 0;
                for (int tail = 0; tail < kVertices; ++tail)
                    for (const auto& [head, capacity] : graph[tail])
                        if (members >> tail & ~members >> head & 1) leaving += capacity;
                least = std::min(least, leaving);
            }
            REQUIRE(flow.fallsShort(sources, 1.5) == (least < 1.5));
            if (least < 1.5) CHECK(flow.value() == doctest::Approx(least));
            fellShort += least < 1.5;
        }
    }
    CHECK((20 < fellShort && fellShort < 220));
}

TEST_CASE("the spanning tree gives valid cuts that join two groups of stops which lie far apart") {
    Random random(4);
    for (bool directed : {false, true}) {
        Problem problem = randomProblem(random, 7, directed, 0);
        for (int a = 0; a < problem.n; ++a)
            for (int b = 0; b < problem.n; ++b)
                problem.matrix[a * problem.n + b] += a % 2 == b % 2 ? 0 : 1000;
        FullModel full(problem, FullModel::kOpen);
        Relaxation lp(full.model(), full.effort);
        lp.load(Snapshot::first(full.model(), full.allColumns()));
        lp.solve(kLargestCost, false);
        REQUIRE(lp.objective() < 1000);
        REQUIRE(SpanningTreeCuts(full.model()).addCuts(lp));
        for (const Cut& cut : lp.cuts()) CHECK(isValid(full.model(), *cut, validTours(problem)));
        lp.solve(kLargestCost, false);
        CHECK(lp.objective() > 2000);
    }
}
