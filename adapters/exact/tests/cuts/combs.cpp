#include "cuts/blossoms.h"
#include "cuts/separation.h"
#include "cuts/teething.h"
#include "cuts/tightening.h"
#include "small_problems.h"

namespace {

// Two odd cycles of edges at a half, joined by spokes at 1. It keeps every subtour cut, and violates the
// blossom that has a cycle for its handle and the spokes for its teeth by 1.
Entries prism(const FullModel& full, const Ints& stops) {
    const int side = sizeOf(stops) / 2;
    Entries solution;
    for (int at = 0; at < side; ++at) {
        solution.push_back({full.columnOf(stops[at], stops[side + at]), 1});
        for (int first : {0, side})
            solution.push_back({full.columnOf(stops[first + at], stops[first + (at + 1) % side]), 0.5});
    }
    return solution;
}

// Random costs under which a prism on some of the stops is cheap.
Problem problemWithPrism(Random& random, int n, int clusters) {
    Problem problem = randomProblem(random, n, false, clusters, 10);
    const Ints corners = random.permutation(6);
    for (int a = 0; a < n; ++a) {
        for (int b = 0; b < n; ++b) {
            const auto cornerOf = [&](int stop) {
                return corners[problem.groups.parent(stop) == kTop ? (stop == 0 ? 0 : stop - 2 * clusters) % 6
                                                                   : (stop + 2) / 3];
            };
            const int from = cornerOf(a);
            const int to = cornerOf(b);
            problem.matrix[a * n + b] += from % 3 == to % 3 ? 0 : from / 3 == to / 3 ? 50 : 200;
        }
    }
    return problem;
}

}  // namespace

TEST_CASE("the blossom of a prism is found, by growing handles and from its handle alone") {
    Random random(5);
    for (int side : {3, 5, 7, 9}) {
        const Problem problem = randomProblem(random, 2 * side, false, 0);
        const FullModel full(problem, FullModel::kOpen);
        const Ints stops = random.permutation(problem.n);
        const Support support(full.model(), prism(full, stops), View{});
        const auto isTheBlossom = [&](const Comb& comb) {
            return comb.teeth() == side && support.slack(comb) == doctest::Approx(-1);
        };

        std::vector<Comb> found;
        findBlossoms(support, {}, 0, random, found);
        CHECK(std::any_of(found.begin(), found.end(), isTheBlossom));

        const VertexSet handle = support.project(NodeSet::of({stops.begin(), stops.begin() + side}));
        const std::optional<Comb> teethed = Teething(support, {}).combAround(handle, 0);
        REQUIRE(teethed);
        CHECK(isTheBlossom(*teethed));
    }
}

TEST_CASE("tightening mends a handle that holds a vertex too many") {
    Random random(6);
    const Problem problem = randomProblem(random, 7, false, 0);
    FullModel full(problem, FullModel::kOpen);
    // A prism on stops 0 to 5, whose edge from 3 to 4 passes through stop 6, as does half of the spoke from 2
    // to 5.
    Entries solution;
    for (const auto& [u, v] :
         {std::pair(0, 1), {1, 2}, {0, 2}, {4, 5}, {3, 5}, {3, 6}, {4, 6}, {2, 5}, {2, 6}, {5, 6}})
        solution.push_back({full.columnOf(u, v), 0.5});
    for (int stop : {0, 1}) solution.push_back({full.columnOf(stop, stop + 3), 1});
    const Support support(full.model(), solution, View{});
    Comb comb;
    for (const Ints& set : {Ints{0, 1, 2, 6}, {0, 3}, {1, 4}, {2, 5}})
        comb.sets.push_back(support.project(NodeSet::of(set)));
    const double before = support.slack(comb);
    const std::optional<double> after = Tightening(support, full.effort).tighten(comb);
    REQUIRE(after);
    CHECK(*after < before - 0.9);
    CHECK(isValid(full.model(), *support.lift(comb), validTours(problem)));
}

TEST_CASE("whatever sets pass tightening make a valid cut, also where a cluster is seen by its ends") {
    Random random(7);
    const Problem problem = randomProblem(random, 8, false, 1);
    const std::vector<Ints> tours = validTours(problem);
    FullModel full(problem, FullModel::kEnumerated);
    Entries everything;
    for (int column : full.allColumns()) everything.push_back({column, 0.3 * random.fraction() + 0.15});
    for (View view : viewsOf(full.model())) {
        const Support support(full.model(), everything, view);
        Tightening tightening(support, full.effort);
        Ints passed(4);
        for (int trial = 0; trial < 20'000; ++trial) {
            const int teeth = trial % 200 ? 3 : 0;
            Comb comb{std::vector(teeth + 1, VertexSet(support.size()))};
            for (int vertex = 0; vertex < support.size(); ++vertex) {
                if (random.below(2)) comb.sets[0].flip(vertex);
                if (teeth) comb.sets[1 + random.below(teeth)].flip(vertex);
            }
            if (!tightening.tighten(comb) || ++passed[teeth] > 40) continue;
            REQUIRE(isValid(full.model(), *support.lift(comb), tours));
        }
        CHECK(std::min(passed[0], passed[3]) > 10);
    }
}

TEST_CASE("each cut of a round is violated by the solution and kept by every tour") {
    Random random(8);
    int combs = 0;
    for (int trial = 0; trial < 30; ++trial) {
        const Problem problem =
            trial % 3 ? problemWithPrism(random, 8, 1) : randomProblem(random, 7, true, 1);
        const std::vector<Ints> tours = validTours(problem);
        FullModel full(problem, trial % 2 ? FullModel::kOpen : FullModel::kEnumerated);
        Relaxation lp(full.model(), full.effort);
        lp.load(Snapshot::first(full.model(), full.allColumns()));
        Separation separation(trial);
        for (int round = 0; round < 5; ++round) {
            lp.solve(kLargestCost, false);
            const Cuts cuts = separation.violatedCuts(lp, 3);
            for (const Cut& cut : cuts) {
                CHECK(isViolated(full.model(), *cut, lp.solution()));
                CHECK(isValid(full.model(), *cut, tours));
                combs += cut->sets.size() > 1;
            }
            lp.addRows(cuts);
        }
    }
    CHECK(combs > 10);
}
