#include "directed/request.h"

#include "caller.h"

namespace directed {

namespace {

// The fields that follow the shared header.
struct Sizes {
    std::int64_t groups, hasDepot, clauses, links, relax;
};

struct WireLink {
    std::int32_t clause, adjacent, a, b;
};

std::vector<Clause> readClauses(std::FILE* input, const Sizes& sizes, const Tree& tree) {
    std::vector<Clause> clauses;
    for (Cost price : readItems<Cost>(input, sizes.clauses)) clauses.push_back({{}, price});
    for (const WireLink& link : readItems<WireLink>(input, sizes.links))
        clauses[link.clause].links.push_back(
            {link.adjacent != 0, tree.group(tree.renumbered(link.a)), tree.group(tree.renumbered(link.b))});
    return clauses;
}

Problem readProblem(std::FILE* input, int n) {
    const Sizes sizes = readItems<Sizes>(input, 1)[0];
    Problem problem{Tree(n, readItems<int>(input, sizes.groups)), Matrix(n), sizes.hasDepot != 0, {}, {}};
    const Tree& tree = problem.tree;
    problem.clauses = readClauses(input, sizes, tree);
    if (sizes.relax >= 0)  // there are no clusters then, so the stops keep their numbers
        problem.precedence = Precedence(readItems<int>(input, n), static_cast<int>(sizes.relax));
    else if (problem.hasDepot)
        problem.precedence = Precedence(tree, problem.clauses);
    for (Stop from = 0; from < n; ++from) {
        const auto costs = readItems<Cost>(input, n);
        Cost* row = problem.weights[tree.renumbered(from)];
        for (Stop to = 0; to < n; ++to) row[to] = costs[tree.original(to)];
        row[tree.renumbered(from)] = 0;
    }
    return problem;
}

}  // namespace

Request readRequest(std::FILE* input, const RequestHeader& header) {
    Problem problem = readProblem(input, header.stops);
    Order initial = readItems<Stop>(input, header.hasInitial ? header.stops : 0);
    for (Stop& stop : initial) stop = problem.tree.renumbered(stop);
    std::rotate(initial.begin(), std::min_element(initial.begin(), initial.end()), initial.end());
    return {std::move(problem), std::move(initial)};
}

}  // namespace directed
