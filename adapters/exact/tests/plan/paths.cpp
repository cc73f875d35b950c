#include <map>

#include "small_problems.h"

namespace {

constexpr int kInner = 7;

// Stops 1 to kInner are one cluster, in which some arcs are barred.
Problem problemWithCluster(Random& random, bool directed) {
    Problem problem = randomProblem(random, kInner + 2, directed, 0);
    Ints parents(problem.n + 1, kTop);
    std::fill_n(parents.begin() + 1, kInner, problem.n);
    problem.groups = Groups(parents, problem.n);
    for (int barred = 0; barred < 5; ++barred) {
        const Ints stops = random.permutation(kInner);
        problem.bar(1 + stops[0], 1 + stops[1]);
        if (!directed) problem.bar(1 + stops[1], 1 + stops[0]);
    }
    return problem;
}

Cost costAlong(const Problem& problem, const Ints& stops) {
    Cost cost = 0;
    for (int at = 1; at < sizeOf(stops); ++at) {
        if (problem.cost(stops[at - 1], stops[at]) == kBarred) return kLargestCost;
        cost += problem.cost(stops[at - 1], stops[at]);
    }
    return cost;
}

// By first stop and last stop.
std::map<std::pair<int, int>, Cost> enumeratePaths(const Problem& problem) {
    std::map<std::pair<int, int>, Cost> cheapest;
    Ints stops = problem.groups.stops(problem.n);
    do {
        const Cost cost = costAlong(problem, stops);
        if (cost == kLargestCost || (!problem.directed && stops.front() > stops.back())) continue;
        Cost& best = cheapest.try_emplace({stops.front(), stops.back()}, cost).first->second;
        best = std::min(best, cost);
    } while (std::next_permutation(stops.begin(), stops.end()));
    return cheapest;
}

}  // namespace

TEST_CASE("the paths between ends are the cheapest, by dynamic programming and by branch and cut") {
    Random random(10);
    for (int trial = 0; trial < 16; ++trial) {
        CAPTURE(trial);
        const Problem problem = problemWithCluster(random, trial % 2);
        FullModel full(problem, trial % 4 < 2 ? FullModel::kEnumerated : FullModel::kSolved);
        const Model& model = full.model();
        std::map<std::pair<int, int>, Cost> found;
        for (int number : full.allColumns()) {
            const Column& column = model.columns[number];
            if (column.closed < 0) continue;
            // A path that does not exist only gets dearer with each step.
            for (Knowledge wanted : {Knowledge::kRelaxed, Knowledge::kCombed, Knowledge::kExact})
                for (int step = 0; step < 16; ++step) full.formulation->learn({number}, wanted, 10'000, 1);
            if (column.knowledge != Knowledge::kExact) continue;
            Ints stops;
            std::copy_if(column.path.rbegin(), column.path.rend(), std::back_inserter(stops),
                         [&](int node) { return node < problem.n; });
            CHECK(sizeOf(stops) == kInner);
            CHECK(costAlong(problem, stops) == column.cost);
            found[{stops.front(), stops.back()}] = column.cost;
        }
        CHECK(found == enumeratePaths(problem));
    }
}
