#include "cuts/orders.h"

#include <map>

#include "core/hash_set.h"
#include "cuts/flow.h"

namespace {

constexpr double kLeastOrderViolation = 1e-3;
constexpr int kMostCuts = 100;
constexpr int kSuccessorsChecked = 2;

// A column, or 1 less a column. Without a column it is the constant 1.
struct Literal {
    int column = -1;
    bool negated = true;

    double value(const Reals& values) const { return negated ? 1 - values[column] : values[column]; }
    void subtractFrom(Constraint& cut) const {
        if (column >= 0) cut.terms.push_back({column, negated ? 1 : -1});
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

// Looks for flows between the children of a family that are smaller than their order demands.
class Legs {
public:
    Legs(const Model& model, const Family& family, const Entries& solution, std::vector<Found>& found)
        : model_(model),
          family_(family),
          outside_(family.size),
          flow_(arcsBetweenChildren(model, family, solution)),
          found_(found) {}

    // The three legs of a tour in which a comes before b. `value` is that of `before`.
    void checkOrder(int a, int b, Literal before, double value) {
        check(outside_, a, before, value,
              [&](int child) { return child == b || precedes(a, child) || precedes(b, child); });
        checkBetween(a, b, before, value);
        check(b, outside_, before, value,
              [&](int child) { return child == a || precedes(child, a) || precedes(child, b); });
    }

    // The same for the orders that have no column. The first two kinds of leg rule out every tour that breaks
    // one.
    void checkImplied() {
        for (int a = 0; a < outside_; ++a) {
            check(outside_, a, {}, 1, [&](int child) { return precedes(a, child); });
            check(a, outside_, {}, 1, [&](int child) { return precedes(child, a); });
            // The children are numbered along a good tour, so the first successors are the nearest.
            int left = kSuccessorsChecked;
            for (int b = 0; b < outside_ && left > 0; ++b) {
                if (!precedes(a, b)) continue;
                checkBetween(a, b, {}, 1);
                --left;
            }
        }
    }

    int work() const { return flow_.work(); }

private:
    bool precedes(int a, int b) const { return a < outside_ && b < outside_ && family_.mustPrecede[a][b]; }

    void checkBetween(int a, int b, Literal before, double value) {
        check(a, b, before, value,
              [&](int child) { return child == outside_ || precedes(child, a) || precedes(b, child); });
    }

    template <class Avoids>
    void check(int from, int to, Literal needed, double value, Avoids avoids) {
        Ints blocked;
        for (int child = 0; child <= outside_; ++child)
            if (child != from && child != to && avoids(child)) blocked.push_back(child);
        if (blocked.empty()) return;
        flow_.aimAt({to}, blocked);
        if (!flow_.fallsShort({from}, value - kLeastOrderViolation)) return;
        found_.push_back(
            {value - flow_.value(), [&model = model_, &family = family_, side = flow_.sourceSide(), blocked,
                                     needed] { return flowCut(model, family, side, blocked, needed); }});
    }

    const Model& model_;
    const Family& family_;
    const int outside_;
    Flow flow_;
    std::vector<Found>& found_;
};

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
        Legs legs(model, family, solution, found);
        if (family.hasImplied) legs.checkImplied();
        for (const auto& [a, b, column] : family.orders) {
            for (bool negated : {false, true}) {
                const Literal before{column, negated};
                if (const double value = before.value(values); value > 2 * kLeastOrderViolation)
                    legs.checkOrder(negated ? b : a, negated ? a : b, before, value);
            }
        }
        separateTriangles(family, values, found);
        const int checked = sizeOf(family.orders) + (family.hasImplied ? family.size : 0);
        effort.spend(std::int64_t{10} * legs.work() + std::int64_t{20} * family.size * checked);
    }
    sortBy(found, [](const Found& cut) { return -cut.violation; });
    Cuts cuts;
    HashSet seen;
    for (int at = 0; at < std::min(kMostCuts, sizeOf(found)); ++at)
        if (Constraint cut = found[at].build(); seen.insert(cut.hash()))
            cuts.push_back(shared(std::move(cut)));
    return cuts;
}
