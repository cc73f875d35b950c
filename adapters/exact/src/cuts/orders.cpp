#include "cuts/orders.h"

#include <map>

#include "cuts/flow.h"

namespace {

constexpr double kLeastOrderViolation = 1e-3;
constexpr int kMostCuts = 100;

// A column, or 1 less a column.
struct Literal {
    int column;
    bool negated;

    double value(const Reals& values) const { return negated ? 1 - values[column] : values[column]; }
    void subtractFrom(Constraint& cut) const {
        cut.terms.push_back({column, negated ? 1 : -1});
        cut.lower += negated;
    }
};

struct Found {
    double violation;
    std::function<Constraint()> build;  // only the best are built
};

Graph arcsBetweenChildren(const Model& model, const Family& family, const Entries& solution) {
    Graph graph(family.size + 1);
    for (const auto& [number, value] : solution) {
        if (number < model.extras) continue;
        const Column& column = model.columns[number];
        const int tail = family.childOf[model.stopOf(column.u)];
        const int head = family.childOf[column.v];
        if (tail != head) addTo(graph[tail], head, value);
    }
    return graph;
}

// The arcs that leave `side` for a child that is not blocked add up to `needed` or more.
Constraint flowCut(const Model& model, const Family& family, const Ints& side, const Ints& blocked,
                   Literal needed) {
    enum FlowRole : char { kHead, kTail, kNeither };
    Flags roles(family.size + 1, kHead);
    for (int child : blocked) roles[child] = kNeither;
    for (int child : side) roles[child] = kTail;
    const auto inside = [&](int node) {
        return roles[family.childOf[model.stopOf(node)]] == (node < model.stops ? kHead : kTail);
    };
    Constraint cut = Constraint::over(Count::kInside, NodeSet::where(model.nodes(), inside));
    cut.lower = 0;
    needed.subtractFrom(cut);
    return cut;
}

void separateFlows(const Model& model, const Family& family, Flow& flow, int a, int b, Literal before,
                   double value, std::vector<Found>& found) {
    const int outside = family.size;
    const auto early = [&](int child, int than) {
        return child < outside && family.mustPrecede[child][than];
    };
    const auto late = [&](int child, int than) { return child < outside && family.mustPrecede[than][child]; };
    const auto leg = [&](int from, int to, auto avoids) {
        Ints blocked;
        for (int child = 0; child <= outside; ++child)
            if (child != from && child != to && avoids(child)) blocked.push_back(child);
        if (!flow.fallsShort({from}, {to}, value - kLeastOrderViolation, blocked)) return;
        found.push_back({value - flow.value(), [&model, &family, side = flow.sourceSide(), blocked, before] {
                             return flowCut(model, family, side, blocked, before);
                         }});
    };
    leg(outside, a, [&](int child) { return child == b || late(child, a) || late(child, b); });
    leg(a, b, [&](int child) { return child == outside || early(child, a) || late(child, b); });
    leg(b, outside, [&](int child) { return child == a || early(child, a) || early(child, b); });
}

void separateTriangles(const Family& family, const Reals& values, std::vector<Found>& found) {
    std::vector<std::map<int, int>> later(family.size);
    for (const Family::Order& order : family.orders) later[order.a][order.b] = order.column;
    for (const Family::Order& order : family.orders) {
        for (const auto& [c, bc] : later[order.b]) {
            const auto ac = later[order.a].find(c);
            if (ac == later[order.a].end()) continue;
            const double sum = values[order.column] + values[bc] - values[ac->second];
            const double violation = std::max(-sum, sum - 1);
            if (violation < kLeastOrderViolation) continue;
            const Constraint cut =
                Constraint::of({{order.column, 1}, {bc, 1}, {ac->second, -1}}).between(0, 1);
            found.push_back({violation, [cut] { return cut; }});
        }
    }
}

}  // namespace

Cuts findOrderCuts(const Model& model, const Entries& solution, Effort& effort) {
    Reals values(model.extras);
    for (const auto& [column, value] : solution)
        if (column < model.extras) values[column] = value;
    std::vector<Found> found;
    for (const Family& family : model.families) {
        Flow flow(arcsBetweenChildren(model, family, solution));
        for (const auto& [a, b, column] : family.orders) {
            for (bool negated : {false, true}) {
                const Literal before{column, negated};
                if (const double value = before.value(values); value > 2 * kLeastOrderViolation)
                    separateFlows(model, family, flow, negated ? b : a, negated ? a : b, before, value,
                                  found);
            }
        }
        separateTriangles(family, values, found);
        effort.spend(std::int64_t{10} * flow.work() + std::int64_t{20} * family.size * sizeOf(family.orders));
    }
    sortBy(found, [](const Found& cut) { return -cut.violation; });
    Cuts cuts;
    for (int at = 0; at < std::min(kMostCuts, sizeOf(found)); ++at) cuts.push_back(shared(found[at].build()));
    return cuts;
}
