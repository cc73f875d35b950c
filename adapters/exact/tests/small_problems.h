// Small random problems, all of their tours, and the value of a row in a tour, worked out by definition.
#pragma once

#include <doctest/doctest.h>

#include <numeric>

#include "plan/formulation.h"

// The first `clusters` runs of three stops after stop 0 are clusters.
inline Problem randomProblem(Random& random, int n, bool directed, int clusters, int dearest = 100) {
    Problem problem;
    problem.n = n;
    problem.directed = directed;
    Ints parents(n + clusters, kTop);
    for (int stop = 1; stop <= 3 * clusters; ++stop) parents[stop] = n + (stop - 1) / 3;
    problem.groups = Groups(parents, n);
    problem.ceiling = Cost{1} << 40;
    problem.original.resize(n);
    std::iota(problem.original.begin(), problem.original.end(), 0);
    problem.matrix.resize(n * n);
    for (int a = 0; a < n; ++a) {
        for (int b = 0; b < a; ++b) {
            problem.matrix[a * n + b] = random.below(dearest);
            problem.matrix[b * n + a] = directed ? random.below(dearest) : problem.matrix[a * n + b];
        }
    }
    return problem;
}

// Adds clauses on the order of the groups at the top. A third of them must hold.
inline void addRandomClauses(Problem& problem, Random& random, int count) {
    const Ints top = problem.groups.children(kTop);
    for (; count > 0; --count) {
        const Ints order = random.permutation(sizeOf(top) - 1);
        const Link link{random.below(4) > 0, top[order[0] + 1], top[order[1] + 1]};
        problem.clauses.push_back({{link}, random.below(3) == 0 ? kHard : 1 + random.below(60)});
    }
}

inline std::vector<Ints> validTours(const Problem& problem) {
    std::vector<Ints> tours;
    Ints tour(problem.n);
    std::iota(tour.begin(), tour.end(), 0);
    do {
        if (problem.objective(tour) < problem.ceiling) tours.push_back(tour);
    } while (std::next_permutation(tour.begin() + 1, tour.end()));
    return tours;
}

// A model of a problem with all of its edges.
struct FullModel {
    enum Clusters { kOpen, kEnumerated, kSolved };

    static std::vector<Closure> allClosed(const Problem& problem, Clusters clusters) {
        std::vector<Closure> closures;
        for (int cluster = problem.n; clusters != kOpen && cluster < problem.groups.size(); ++cluster)
            closures.push_back({cluster, clusters == kEnumerated});
        return closures;
    }

    FullModel(const Problem& problem, Clusters clusters) : FullModel(problem, allClosed(problem, clusters)) {}

    FullModel(const Problem& problem, const std::vector<Closure>& closures) {
        beginModel(open, problem, 10, {});
        std::vector<Edge> edges;
        for (int from = 0; from < problem.n; ++from)
            for (int to = 0; to < (problem.directed ? problem.n : from); ++to)
                if (from != to && problem.cost(from, to) != kBarred)
                    edges.push_back({open.leaving(from), to, 0});
        formulation = std::make_unique<Formulation>(open, edges, closures, effort, 1);
    }

    const Model& model() const { return formulation->model(); }

    Ints allColumns() const {
        Ints columns(model().columns.size());
        std::iota(columns.begin(), columns.end(), 0);
        return columns;
    }

    int columnOf(int u, int v) const {
        const auto& columns = model().columns;
        const auto found = std::find_if(columns.begin(), columns.end(), [&](const Column& column) {
            return column.u == std::max(u, v) && column.v == std::min(u, v);
        });
        REQUIRE(found != columns.end());
        return static_cast<int>(found - columns.begin());
    }

    Effort effort;
    Model open;
    std::unique_ptr<Formulation> formulation;
};

inline bool holds(const NodeSet& set, int node) {
    return (std::upper_bound(set.limits.begin(), set.limits.end(), node) - set.limits.begin()) % 2;
}

// What a row counts along a walk through the given nodes.
inline int countAlong(const Constraint& row, const Ints& walk) {
    int sum = 0;
    for (const NodeSet& set : row.sets) {
        for (int at = 1; at < sizeOf(walk); ++at) {
            const int ends = holds(set, walk[at - 1]) + holds(set, walk[at]);
            sum += ends == (row.count == Count::kInside ? 2 : 1);
        }
    }
    return sum;
}

// The row may have terms for the columns of orders, but not for those of prices.
inline int valueInTour(const Model& model, const Constraint& row, const Ints& tour) {
    const Ints nodes = nodesAlong(model, tour);
    const int size = sizeOf(nodes);
    Ints walk;
    for (int at = 0; at < size; ++at) {
        const int closed = model.closedOf[nodes[at]];
        const bool isInner = closed >= 0 && model.closedOf[nodes[(at + 1) % size]] == closed &&
                             model.closedOf[nodes[(at + size - 1) % size]] == closed;
        if (!isInner || (row.count == Count::kCrossings && model.closed[closed].enumerated))
            walk.push_back(nodes[at]);
    }
    walk.push_back(walk[0]);
    int sum = countAlong(row, walk);
    for (const Family& family : model.families) {
        const auto placeOf = [&](int child) {
            return std::find_if(tour.begin(), tour.end(),
                                [&](int stop) { return family.childOf[stop] == child; });
        };
        for (const Family::Order& order : family.orders)
            for (const Term& term : row.terms)
                if (term.column == order.column && placeOf(order.a) < placeOf(order.b)) sum += term.factor;
    }
    return sum;
}

inline bool isValid(const Model& model, const Constraint& cut, const std::vector<Ints>& tours) {
    return std::all_of(tours.begin(), tours.end(), [&](const Ints& tour) {
        const int value = valueInTour(model, cut, tour);
        return cut.lower <= value && value <= cut.upper;
    });
}

inline int coefficientOf(const Model& model, const Constraint& row, int number) {
    int sum = 0;
    for (const Term& term : row.terms) sum += term.column == number ? term.factor : 0;
    if (number < model.extras) return sum;
    const Column& column = model.columns[number];
    const bool byEdges = row.count == Count::kCrossings && !column.steps.empty();
    return countAlong(row, byEdges ? column.path : Ints{column.u, column.v});
}

inline bool isViolated(const Model& model, const Constraint& cut, const Entries& solution) {
    double value = 0;
    for (const Entry& entry : solution) value += entry.value * coefficientOf(model, cut, entry.index);
    return value < cut.lower - kEpsilon || value > cut.upper + kEpsilon;
}
