#include "directed/request.h"

#include "caller.h"
#include "protocol.h"

namespace directed {

namespace {

// The most pairs for each stop that windows may add to the precedence. More would slow every check.
constexpr int kMostImpliedPerStop = 100;

struct WireSizes {
    std::int64_t groups, hasDepot, clauses, links, relax, hasWindows, latePrice;
};

struct WireLink {
    std::int32_t clause, adjacent, a, b;
};

// All that a request says before its costs.
struct Rules {
    WireSizes sizes;
    Tree tree;
    std::vector<Clause> clauses = {};
    Precedence ranking = {};
};

Rules readRules(std::FILE* input, int stops) {
    const WireSizes sizes = readItems<WireSizes>(input, 1)[0];
    Rules rules{sizes, Tree(stops, readItems<int>(input, sizes.groups))};
    const auto groupOf = [&](int node) { return rules.tree.group(rules.tree.renumbered(node)); };
    for (Cost price : readItems<Cost>(input, sizes.clauses)) rules.clauses.push_back({{}, price});
    for (const WireLink& link : readItems<WireLink>(input, sizes.links))
        rules.clauses[link.clause].links.push_back({link.adjacent != 0, groupOf(link.a), groupOf(link.b)});
    // There are no clusters with ranks, so the stops keep their numbers.
    if (sizes.relax >= 0)
        rules.ranking = Precedence(readItems<int>(input, stops), static_cast<int>(sizes.relax));
    return rules;
}

// Reads one number for each stop.
std::vector<Cost> readRow(std::FILE* input, const Tree& tree) {
    const auto given = readItems<Cost>(input, tree.stops());
    std::vector<Cost> row(given.size());
    for (Stop stop = 0; stop < tree.stops(); ++stop) row[stop] = given[tree.original(stop)];
    return row;
}

Matrix readTable(std::FILE* input, const Tree& tree) {
    Matrix table(tree.stops());
    for (Stop original = 0; original < tree.stops(); ++original) {
        const Stop from = tree.renumbered(original);
        std::copy_n(readRow(input, tree).begin(), tree.stops(), table[from]);
        table[from][from] = 0;
    }
    return table;
}

Order renumberedTour(Order tour, const Tree& tree) {
    for (Stop& stop : tour) stop = tree.renumbered(stop);
    std::rotate(tour.begin(), std::min_element(tour.begin(), tour.end()), tour.end());
    return tour;
}

// The costs between points. The depot has its own in each direction, since a route may end elsewhere than it
// began.
struct PointCosts {
    ::Problem points;
    const Tree* tree = nullptr;
    double factor = 1;
    std::vector<Cost> fromDepot = {};
    std::vector<Cost> toDepot = {};

    Cost operator()(Stop from, Stop to) const {
        if (!fromDepot.empty() && (from == 0 || to == 0)) return from == 0 ? fromDepot[to] : toDepot[from];
        const Cost cost = points.baseCost(tree->original(from), tree->original(to));
        return factor == 1 ? cost : std::llround(factor * static_cast<double>(cost));
    }
};

}  // namespace

Request readRequest(std::FILE* input, const RequestHeader& header) {
    Rules rules = readRules(input, header.stops);
    const Tree& tree = rules.tree;
    Problem problem{tree, readTable(input, tree), rules.sizes.hasDepot != 0, rules.ranking,
                    std::move(rules.clauses)};
    std::vector<std::pair<Stop, Stop>> implied;
    if (rules.sizes.hasWindows) {
        problem.windows = Windows{readTable(input, tree), readRow(input, tree), readRow(input, tree),
                                  rules.sizes.latePrice};
        if (problem.windows->hard()) implied = problem.windows->impliedOrder();
        if (count(implied) > kMostImpliedPerStop * header.stops) implied.clear();
    }
    if (problem.hasDepot && !problem.precedence.ranked())
        problem.precedence = Precedence(tree, problem.clauses, implied);
    return {std::move(problem),
            renumberedTour(readItems<Stop>(input, header.hasInitial ? header.stops : 0), tree)};
}

PointRequest readPointRequest(std::FILE* input, const RequestHeader& header) {
    const auto costs = std::make_shared<PointCosts>(PointCosts{readSymmetricProblem(input, header.stops)});
    const Order guide = readItems<Stop>(input, header.stops);
    Rules rules = readRules(input, header.stops);
    PointRequest request;
    request.tree = std::make_unique<Tree>(std::move(rules.tree));
    const Tree& tree = *request.tree;
    costs->tree = &tree;
    costs->factor = readItems<double>(input, 1)[0];
    if (rules.sizes.hasDepot) {
        costs->fromDepot = readRow(input, tree);
        costs->toDepot = readRow(input, tree);
    }
    request.guide = renumberedTour(guide, tree);
    request.initial = renumberedTour(readItems<Stop>(input, readItems<std::int64_t>(input, 1)[0]), tree);

    Whole& whole = request.whole;
    whole.tree = &tree;
    whole.hasDepot = rules.sizes.hasDepot != 0;
    whole.symmetric = true;
    whole.clauses = rules.clauses;
    whole.ranking = rules.ranking;
    whole.cost = [costs](Stop from, Stop to) { return (*costs)(from, to); };
    whole.score = [costs, rules = std::make_shared<Rules>(std::move(rules))](const Order& order) {
        const Sequence tour(order);
        Cost length = 0;
        int exits = 0;
        for (int place = 0; place < tour.size(); ++place) {
            length += (*costs)(tour.at(place), tour.at(place + 1));
            exits += costs->tree->exits(tour.at(place), tour.at(place + 1));
        }
        if (exits > costs->tree->clusters() || !rules->ranking.keeps(order)) return kWorst;
        return penalty(rules->clauses, tour) + length;
    };
    return request;
}

}  // namespace directed
