#include "plan/path_solver.h"

#include <cmath>

namespace {

constexpr double kLikelyPathGap = 0.002;
constexpr double kPathGain = 0.1;
constexpr int kPathTries = 1;
// A path's first tree raises its cost by at most so many typical costs, or this share of it if that is more.
// Each further tree may go twice as far.
constexpr double kRiseInLegs = 0.5;
constexpr double kRiseShare = 0.002;

constexpr int kFirstEdgesPerStop = 3;

void raiseTo(Column& column, Cost bound) {
    if (bound > column.cost) column.cost = bound;
}

}  // namespace

// The goal of the search for one path.
class PathSolver::Query : public Goal {
public:
    explicit Query(Cost enough) : cutoff_(enough) {}

    Cost cutoff() const override { return cutoff_; }
    void offer(const Ints& cycle, Cost cost) override {
        if (cost < cutoff_) {
            cutoff_ = cost;
            best = cycle;
        }
    }

    Ints best;

private:
    Cost cutoff_;
};

Ints nodesAlong(const Model& model, const Ints& stops) {
    Ints nodes;
    for (int stop : stops) {
        nodes.push_back(stop);
        if (model.directed) nodes.push_back(model.leaving(stop));
    }
    return nodes;
}

PathSolver::PathSolver(Model& outer, Ints paths, Interior interior, Effort& effort, std::uint64_t seed)
    : outer_(outer), paths_(std::move(paths)), interior_(std::move(interior)), worker_(model_, effort, seed) {
    const int hub = interior_.size();
    model_.stops = hub + 1;
    model_.directed = outer.directed;
    model_.typicalCost = outer.typicalCost;
    model_.closedOf.assign(model_.nodes(), -1);
    hubColumns_.assign(model_.nodes(), -1);

    Ints chosen;
    std::vector<std::pair<double, int>> byReducedCost;
    const auto add = [&](int from, int to, Cost cost) {
        model_.columns.emplace_back(model_.leaving(from), to, cost);
        return sizeOf(model_.columns) - 1;
    };
    for (int from = 0; from <= hub; ++from) {
        if (model_.directed) add(from, from, 0);
        if (from == hub) break;
        for (const auto& [to, cost, reduced] : interior_.arcs[from])
            if (model_.directed || to < from) byReducedCost.push_back({reduced, add(from, to, cost)});
        if (model_.directed && interior_.mayLeave[from])
            chosen.push_back(hubColumns_[model_.leaving(from)] = add(from, hub, 0));
    }
    for (int to = 0; to < hub; ++to)
        if (interior_.mayEnter[to]) chosen.push_back(hubColumns_[to] = add(hub, to, 0));
    std::sort(byReducedCost.begin(), byReducedCost.end());
    for (int at = 0; at < std::min(sizeOf(byReducedCost), kFirstEdgesPerStop * hub); ++at)
        chosen.push_back(byReducedCost[at].second);
    warm_ = Snapshot::first(model_, chosen);

    for (int path : paths_)
        ends_.push_back(
            {hubColumns_[innerNode(outer.columns[path].u)], hubColumns_[innerNode(outer.columns[path].v)]});
}

int PathSolver::innerNode(int outerNode) const {
    const Ints& stops = interior_.stops;
    const int stop = static_cast<int>(std::lower_bound(stops.begin(), stops.end(), outer_.stopOf(outerNode)) -
                                      stops.begin());
    return outerNode < outer_.stops ? stop : model_.leaving(stop);
}

Ints PathSolver::outerPath(const Ints& cycle, int first) const {
    Ints stops;
    std::copy_if(cycle.begin(), cycle.end(), std::back_inserter(stops),
                 [&](int node) { return node < model_.stops; });
    std::rotate(stops.begin(), std::find(stops.begin(), stops.end(), interior_.size()) + 1, stops.end());
    stops.pop_back();
    for (int& stop : stops) stop = interior_.stops[stop];
    Ints nodes = nodesAlong(outer_, stops);
    if (nodes[0] != first) std::reverse(nodes.begin(), nodes.end());
    return nodes;
}

// Prices the LP, and raises the costs of all paths to what its duals prove. No column is ever fixed here, so
// the reduced costs are indexed by column.
Priced PathSolver::priceAndSpread() {
    Relaxation& lp = worker_.cutting.lp;
    std::vector<Fixed> reduced;
    const Priced priced = priceAlive(lp, reduced);
    assert(reduced.size() == model_.columns.size());
    Fixed withoutHub = priced.total;
    for (int column : hubColumns_)
        if (column >= 0 && lp.slotOf(column)->lower) withoutHub -= reduced[column];
    for (int at = 0; at < sizeOf(paths_); ++at)
        raiseTo(outer_.columns[paths_[at]],
                roundedUp(withoutHub + reduced[ends_[at].first] + reduced[ends_[at].second]));
    lp.effort().spend(5 * sizeOf(paths_));
    return priced;
}

bool PathSolver::refine(int path, Knowledge wanted, Cost more) {
    const std::lock_guard lock(mutex_);
    Column& column = outer_.columns[path];
    if (column.knowledge >= wanted) return true;  // another thread came first
    const Cost before = column.cost;
    const Knowledge known = column.knowledge;
    // A tree needs a near cutoff, and a small rise may be all that makes the LP turn to another path.
    if (wanted == Knowledge::kExact) {
        const double first =
            std::max(kRiseInLegs * model_.typicalCost, kRiseShare * static_cast<double>(before));
        const double rise = std::ldexp(first, trees_[path]++);
        if (rise < static_cast<double>(more)) more = std::min(more, 1 + static_cast<Cost>(rise));
    }
    Query query(cappedSum(before, more));

    Relaxation& lp = worker_.cutting.lp;
    lp.load(warm_);
    for (int node = 0; node < model_.nodes(); ++node) {
        if (hubColumns_[node] < 0) continue;
        LpColumn& slot = *lp.slotOf(hubColumns_[node]);
        slot.lower = slot.upper = node == innerNode(column.u) || node == innerNode(column.v);
    }
    Cutting::Plan plan;
    plan.price = [&] { return priceAndSpread(); };
    plan.likelyGap = kLikelyPathGap;
    plan.leastGain = kPathGain;
    // Most paths are ruled out by the subtour bound alone, and most of the others without a branch.
    plan.tries = wanted == Knowledge::kRelaxed ? 0 : kPathTries;
    auto [bound, open] = worker_.cutting.run(query, before, plan);
    warm_ = lp.snapshot(model_.typicalCost);
    if (open && wanted == Knowledge::kExact) {
        bound = searchTree(warm_, bound, query, {&worker_}, kLikelyPathGap);
        open = false;
    }

    raiseTo(column, std::min(bound, query.cutoff()));
    if (!open && !query.best.empty()) {
        column.path = outerPath(query.best, column.u);
        assert(column.path.front() == column.u && column.path.back() == column.v);
        column.knowledge = Knowledge::kExact;
    } else {
        column.knowledge = std::min(wanted, Knowledge::kCombed);
    }
    return column.cost > before || column.knowledge != known;
}
