#include "plan/root.h"

#include <cmath>
#include <map>
#include <numeric>

namespace {

constexpr int kNearestInside = 5;
constexpr int kNearestOutside = 2;
constexpr int kMostExits = 60;
constexpr int kMostTreeCutRounds = 100;

constexpr double kLikelyRootGap = 0.01;

// The few lowest of what it is offered, lowest first.
struct Nearest {
    explicit Nearest(int count) : most(count) {}

    void offer(Cost cost, int stop) {
        if (sizeOf(kept) == most && cost >= kept.back().first) return;
        kept.insert(std::upper_bound(kept.begin(), kept.end(), std::pair(cost, kNoLimit)), {cost, stop});
        if (sizeOf(kept) > most) kept.pop_back();
    }

    int most;
    std::vector<std::pair<Cost, int>> kept;
};

}  // namespace

Root::Root(const Problem& problem, const Ints& tour, Effort& effort, std::uint64_t seed)
    : problem_(problem), cutting_(model_, effort, seed) {
    beginModel(model_, problem, 1, {});
    std::vector<std::pair<int, int>> arcs;
    survey(arcs);
    treeCuts_ = SpanningTreeCuts(model_);
    for (int at = 0; at < problem.n; ++at) {
        arcs.push_back({tour[at], tour[(at + 1) % problem.n]});
        if (problem.directed) arcs.push_back({at, at});
    }
    neighbours_.resize(model_.nodes());
    Ints chosen;
    for (const auto& [from, to] : arcs) {
        const int u = std::max(model_.leaving(from), to);
        const int v = std::min(model_.leaving(from), to);
        if (from != to && problem.cost(from, to) == kBarred) continue;
        if (!std::count(neighbours_[u].begin(), neighbours_[u].end(), v)) chosen.push_back(addColumn(u, v));
    }
    cutting_.lp.load(Snapshot::first(model_, chosen));
}

// Finds each stop's cheapest arcs, a typical cost, and a first bound: every stop pays for its cheapest.
void Root::survey(std::vector<std::pair<int, int>>& arcs) {
    const int n = problem_.n;
    std::vector<Cost> typical;
    std::map<int, std::vector<std::pair<Cost, std::pair<int, int>>>> exits;  // of each cluster
    Fixed twice = 0;
    for (int stop = 0; stop < n; ++stop) {
        Cost least = kLargestCost;
        for (int backwards = 0; backwards <= problem_.directed; ++backwards) {
            Nearest inside(kNearestInside);
            Nearest outside(kNearestOutside);
            Nearest all(problem_.directed ? 1 : 2);
            // Ties go to the next stops in turn, or stops that share a place would all pick the same few.
            for (int step = 1; step < n; ++step) {
                const int other = stop + step - (stop + step < n ? 0 : n);
                const Cost cost = backwards ? problem_.cost(other, stop) : problem_.cost(stop, other);
                if (cost == kBarred) continue;
                (problem_.groups.parent(other) == problem_.groups.parent(stop) ? inside : outside)
                    .offer(cost, other);
                all.offer(cost, other);
                if (cost > 0) least = std::min(least, cost);
            }
            const auto arcTo = [&](int other) {
                return backwards ? std::pair(other, stop) : std::pair(stop, other);
            };
            for (const auto& [cost, other] : inside.kept) arcs.push_back(arcTo(other));
            for (const auto& [cost, other] : outside.kept)
                exits[problem_.groups.parent(stop)].push_back({cost, arcTo(other)});
            for (const auto& [cost, other] : all.kept) twice += toFixed(cost);
        }
        if (least < kLargestCost) typical.push_back(least);
    }
    // Deep inside a large cluster, a stop is unlikely to be an end.
    for (auto& [cluster, found] : exits) {
        std::sort(found.begin(), found.end());
        if (cluster != kTop && sizeOf(found) > kMostExits) found.resize(kMostExits);
        for (const auto& [cost, arc] : found) arcs.push_back(arc);
    }
    bound_ = roundedUp(twice / 2);
    std::sort(typical.begin(), typical.end());
    if (!typical.empty()) model_.typicalCost = static_cast<double>(typical[typical.size() / 2]);
}

int Root::addColumn(int u, int v) {
    neighbours_[u].push_back(v);
    model_.columns.emplace_back(u, v, model_.stopOf(u) == v ? 0 : problem_.cost(model_.stopOf(u), v));
    return sizeOf(model_.columns) - 1;
}

Priced Root::price() {
    Relaxation& lp = cutting_.lp;
    Duals duals = lp.duals();
    Fixed total = duals.constant();
    Ints extras(model_.extras);
    std::iota(extras.begin(), extras.end(), 0);
    for (Fixed reduced : duals.reducedCosts(extras)) total += std::min<Fixed>(0, reduced);

    // Collects the edges with a negative reduced cost. When there are many, only each node's best is added.
    const Fixed tolerance = lp.tolerance();
    std::vector<PricedColumn> wanted;
    std::vector<PricedColumn> best(model_.nodes(), {0, -1, -1, -1});
    Ints rowOf(model_.nodes(), -1);
    int row = -1;
    duals.forEachEdge([&](int u, int v, Fixed reduced) {
        const bool joinsHalves = u == v + problem_.n;
        if (reduced >= 0 && !joinsHalves) return;
        total += reduced;
        if (joinsHalves || reduced >= -tolerance) return;
        if (u != row) {
            row = u;
            for (int known : neighbours_[u]) rowOf[known] = u;
        }
        if (rowOf[v] == u) return;
        const PricedColumn edge{reduced, u, v, -1};
        if (sizeOf(wanted) < 20 * model_.nodes()) return wanted.push_back(edge);
        for (int node : {u, v})
            if (reduced < best[node].reduced) best[node] = edge;
    });
    for (int node = 0; node < model_.nodes(); ++node) {
        const PricedColumn& edge = best[node];
        const bool isRepeat = edge.u == node && best[edge.v].u == node && best[edge.v].v == edge.v;
        if (edge.u >= 0 && !isRepeat) wanted.push_back(edge);
    }
    keepMostNegative(wanted, model_.nodes());
    Ints columns;
    for (const PricedColumn& edge : wanted) columns.push_back(addColumn(edge.u, edge.v));
    if (!duals_ || total > total_) {
        duals_ = std::move(duals);
        total_ = total;
    }
    if (!columns.empty()) lp.addColumns(columns);
    lp.effort().spend(std::int64_t{problem_.n} * model_.nodes());
    return {total, !columns.empty()};
}

void Root::run(Goal& goal, double leastGain, int tries, int threads) {
    goal.prove(bound_);
    int rounds = 0;
    const auto priceAndCut = [&] {
        Priced priced = price();
        if (++rounds <= kMostTreeCutRounds) priced.added |= treeCuts_.addCuts(cutting_.lp);
        return priced;
    };
    Cutting::Plan plan;
    plan.price = priceAndCut;
    plan.isRoot = true;
    plan.likelyGap = kLikelyRootGap;
    plan.leastGain = leastGain;
    plan.tries = tries;
    plan.threads = threads;
    bound_ = cutting_.run(goal, bound_, plan).bound;
}

ArcBounds Root::arcBounds(Cost cutoff) const {
    assert(duals_ && problem_.directed);
    ArcBounds bounds;
    bounds.base = total_;
    bounds.arcs.resize(problem_.n);
    duals_->forEachEdge([&](int u, int v, Fixed reduced) {
        const Fixed extra = std::max<Fixed>(0, reduced);
        if (model_.stopOf(u) != v && roundedUp(total_ + extra) < cutoff)
            bounds.arcs[model_.stopOf(u)].push_back({v, extra});
    });
    return bounds;
}

Root::Selection Root::select(Cost cutoff, std::size_t most) const {
    assert(duals_);
    std::vector<PricedColumn> kept;
    Fixed limit = toFixed(cutoff - 1) - total_ + 1;  // no edge with this reduced cost or more is kept
    const auto trim = [&] {
        std::nth_element(kept.begin(), kept.begin() + most, kept.end(),
                         [](auto& a, auto& b) { return a.reduced < b.reduced; });
        limit = kept[most].reduced;
        eraseIf(kept, [&](const PricedColumn& edge) { return edge.reduced >= limit; });
    };
    duals_->forEachEdge([&](int u, int v, Fixed reduced) {
        if (reduced >= limit || u == v + problem_.n) return;
        kept.push_back({reduced, u, v, -1});
        if (kept.size() > 2 * most) trim();
    });
    if (kept.size() > most) trim();
    sortBy(kept, [](const PricedColumn& edge) { return std::pair(edge.u, edge.v); });
    Selection selection{{}, std::min(cutoff, roundedUp(total_ + std::max<Fixed>(0, limit)))};
    for (const PricedColumn& edge : kept)
        selection.edges.push_back({edge.u, edge.v, std::ldexp(static_cast<double>(edge.reduced), -kShift)});
    return selection;
}
