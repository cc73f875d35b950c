#include "plan/formulation.h"

#include "core/parallel.h"
#include "plan/rules.h"
#include "plan/windows.h"

namespace {

constexpr int kFirstColumnsPerNode = 3;
constexpr int kMostEnumerated = 14;          // the most stops of a cluster whose paths are all enumerated
constexpr int kMostLazy = 400;               // and of one whose paths are solved when the LP uses them
constexpr double kSmallClusterShare = 0.04;  // of the nodes
constexpr double kLikelyReducedCost = 0.1;   // in typical costs

}  // namespace

std::vector<Closure> closuresFor(const Problem& problem, bool heedsWindows) {
    std::vector<Closure> closures;
    for (int cluster = problem.n; cluster < problem.groups.size(); ++cluster) {
        const Ints& stops = problem.groups.stops(cluster);
        const int size = sizeOf(stops);
        const bool innermost = std::all_of(stops.begin(), stops.end(),
                                           [&](int stop) { return problem.groups.parent(stop) == cluster; });
        if (!innermost || isRuledInside(problem, cluster)) continue;
        if (heedsWindows && !cheapestIsQuickest(problem, cluster)) continue;
        if (size <= kMostEnumerated) {
            closures.push_back({cluster, true});
        } else if (size <= kMostLazy && 2 * size < problem.n) {
            closures.push_back({cluster, false});
        }
    }
    return closures;
}

void beginModel(Model& model, const Problem& problem, double typicalCost,
                const std::vector<Closure>& closures) {
    assert(model.columns.empty() && model.rows.empty());
    model.problem = &problem;
    model.stops = problem.n;
    model.directed = problem.directed;
    model.typicalCost = typicalCost;
    model.closedOf.assign(model.nodes(), -1);
    Flags isClosed(problem.groups.size());
    for (const auto& [cluster, enumerated] : closures) {
        const Ints nodes = model.nodesOf(problem.groups.stops(cluster));
        for (int node : nodes) model.closedOf[node] = sizeOf(model.closed);
        model.closed.push_back({nodes, enumerated});
        model.rows.push_back(shared(Constraint::over(Count::kInside, NodeSet::of(nodes)).between(1, 1)));
        isClosed[cluster] = true;
    }
    for (int cluster = problem.n; cluster < problem.groups.size(); ++cluster) {
        const NodeSet nodes = NodeSet::of(model.nodesOf(problem.groups.stops(cluster)));
        if (!isClosed[cluster])
            model.rows.push_back(shared(Constraint::over(Count::kCrossings, nodes).between(2, 2)));
    }
    addRules(model);
}

// A column before the columns are sorted and numbered.
struct Formulation::Draft {
    int u, v, closed;
    Cost cost;
    double reduced;
    Ints path = {};
};

Formulation::Formulation(const Model& open, const std::vector<Edge>& edges,
                         const std::vector<Closure>& closures, Effort& effort, std::uint64_t seed) {
    const Problem& problem = *open.problem;
    beginModel(model_, problem, open.typicalCost, closures);
    std::vector<Draft> drafts;
    for (const auto& [u, v, reduced] : edges)
        if (model_.closedOf[u] < 0 || model_.closedOf[u] != model_.closedOf[v])
            drafts.push_back({u, v, -1, problem.cost(model_.stopOf(u), v), reduced});
    for (int stop = 0; stop < problem.n; ++stop)
        if (model_.directed && model_.closedOf[stop] < 0)
            drafts.push_back({model_.leaving(stop), stop, -1, 0, 0});
    std::vector<Interior> interiors = interiorsOf(edges, closures);
    for (int closed = 0; closed < sizeOf(closures); ++closed)
        draftPaths(closed, interiors[closed], effort, drafts);
    effort.spend(std::int64_t{300} * sizeOf(drafts));
    addColumns(std::move(drafts));

    std::vector<Ints> paths(closures.size());
    for (int number = 0; number < sizeOf(model_.columns); ++number)
        if (const int closed = model_.columns[number].closed; closed >= 0) paths[closed].push_back(number);
    pathSolvers_.resize(closures.size());
    for (int closed = 0; closed < sizeOf(closures); ++closed)
        if (!closures[closed].enumerated)
            pathSolvers_[closed] = std::make_unique<PathSolver>(model_, paths[closed],
                                                                std::move(interiors[closed]), effort, seed);
}

std::vector<Interior> Formulation::interiorsOf(const std::vector<Edge>& edges,
                                               const std::vector<Closure>& closures) const {
    std::vector<Interior> interiors;
    Ints placeOf(model_.stops);
    for (const Closure& closure : closures) {
        const Ints& stops = model_.problem->groups.stops(closure.cluster);
        for (int at = 0; at < sizeOf(stops); ++at) placeOf[stops[at]] = at;
        interiors.push_back({model_.directed, stops, std::vector<std::vector<Interior::Arc>>(stops.size()),
                             Flags(stops.size()), Flags(stops.size())});
    }
    const auto addArc = [&](int from, int to, double reduced) {
        const int a = model_.closedOf[from];
        const int b = model_.closedOf[to];
        if (a >= 0 && a == b)
            interiors[a].arcs[placeOf[from]].push_back(
                {placeOf[to], model_.problem->cost(from, to), reduced});
        if (a >= 0 && a != b) interiors[a].mayLeave[placeOf[from]] = true;
        if (b >= 0 && a != b) interiors[b].mayEnter[placeOf[to]] = true;
    };
    for (const auto& [u, v, reduced] : edges) {
        addArc(model_.stopOf(u), v, reduced);
        if (!model_.directed) addArc(v, u, reduced);
    }
    return interiors;
}

void Formulation::draftPaths(int closed, const Interior& interior, Effort& effort,
                             std::vector<Draft>& drafts) const {
    if (!model_.closed[closed].enumerated) {
        for (int first = 0; first < interior.size(); ++first)
            for (int last = 0; last < interior.size(); ++last)
                if (interior.mayRun(first, last))
                    drafts.push_back(
                        {model_.leaving(interior.stops[last]), interior.stops[first], closed, 0, 0});
        return;
    }
    for (Path& path : cheapestPaths(interior, effort)) {
        double reduced = 0;
        for (int at = 1; at < sizeOf(path.stops); ++at)
            for (const Interior::Arc& arc : interior.arcs[path.stops[at - 1]])
                if (arc.to == path.stops[at]) reduced += std::max(0.0, arc.reduced);
        for (int& stop : path.stops) stop = interior.stops[stop];
        Ints nodes = nodesAlong(model_, path.stops);
        std::reverse(nodes.begin(), nodes.end());
        drafts.push_back({nodes.front(), nodes.back(), closed, path.cost, reduced, nodes});
    }
}

void Formulation::addColumns(std::vector<Draft> drafts) {
    sortBy(drafts, [](const Draft& draft) { return std::pair(draft.u, draft.v); });
    auto& steps = model_.steps;
    const auto stepOf = [](const Ints& path, int at) {
        return std::pair(std::max(path[at - 1], path[at]), std::min(path[at - 1], path[at]));
    };
    for (const Draft& draft : drafts)
        for (int at = 1; at < sizeOf(draft.path); ++at) steps.push_back(stepOf(draft.path, at));
    std::sort(steps.begin(), steps.end());
    steps.erase(std::unique(steps.begin(), steps.end()), steps.end());

    // The first LP has the likeliest edges at each node, and the likeliest paths.
    std::vector<std::vector<std::pair<double, int>>> likely(2 * model_.nodes());
    for (Draft& draft : drafts) {
        for (int node : {draft.u, draft.v})
            likely[2 * node + (draft.closed >= 0)].push_back({draft.reduced, sizeOf(model_.columns)});
        assert(draft.cost >= 0);
        Column& column = model_.columns.emplace_back(draft.u, draft.v, draft.cost);
        column.closed = draft.closed;
        if (draft.closed >= 0 && draft.path.empty()) column.knowledge = Knowledge::kUnsolved;
        for (int at = 1; at < sizeOf(draft.path); ++at)
            column.steps.push_back(static_cast<int>(
                std::lower_bound(steps.begin(), steps.end(), stepOf(draft.path, at)) - steps.begin()));
        column.path = std::move(draft.path);
    }
    for (int list = 0; list < sizeOf(likely); ++list) {
        auto& columns = likely[list];
        const int few = model_.closedOf[list / 2] < 0 ? kFirstColumnsPerNode : 1 + list % 2;
        std::sort(columns.begin(), columns.end());
        for (int at = 0; at < sizeOf(columns); ++at)
            if (at < few || (list % 2 == 0 && at < 2 * kFirstColumnsPerNode &&
                             columns[at].first < 0.01 * model_.typicalCost))
                chosen_.push_back(columns[at].second);
    }
}

bool Formulation::refine(const Relaxation& lp, Cost gap, int threads) {
    Ints used;
    for (const Entry& entry : lp.solution()) used.push_back(entry.index);
    for (Knowledge wanted : {Knowledge::kRelaxed, Knowledge::kCombed, Knowledge::kExact}) {
        if (!learn(used, wanted, gap, threads)) continue;
        // The LP would try these next, one round at a time. A small cluster's LP costs less than such a
        // round.
        Ints likely;
        for (const LpColumn& slot : lp.snapshot(kLikelyReducedCost * model_.typicalCost).slots) {
            const int closed = model_.columns[slot.column].closed;
            if (closed >= 0 && kSmallClusterShare * model_.nodes() > sizeOf(model_.closed[closed].nodes))
                likely.push_back(slot.column);
        }
        learn(likely, Knowledge::kRelaxed, gap, threads);
        return true;
    }
    return false;
}

bool Formulation::learn(const Ints& columns, Knowledge wanted, Cost gap, int threads) {
    std::vector<Ints> batches(pathSolvers_.size());
    for (int number : columns)
        if (const Column& column = model_.columns[number]; column.knowledge < wanted)
            batches[column.closed].push_back(number);
    eraseIf(batches, [](const Ints& batch) { return batch.empty(); });

    std::atomic<bool> changed{false};
    forEachInParallel(sizeOf(batches), threads, [&](int at, int) {
        for (int path : batches[at])
            if (pathSolvers_[model_.columns[path].closed]->refine(path, wanted, gap)) changed = true;
    });
    return changed;
}
