#include "cuts/spanning_tree.h"

#include <numeric>
#include <utility>

#include "cuts/support.h"

namespace {

constexpr double kLeastViolation = 0.5;
constexpr int kLeastCuts = 100;  // how many a round may add
constexpr int kNodesPerCut = 4;

struct Branch {
    int stop, parent;
    Cost cost;
};

// By Prim's method, so parents come first.
std::vector<Branch> spanningTree(const Problem& problem) {
    std::vector<Branch> tree;
    for (int stop = 1; stop < problem.n; ++stop) tree.push_back({stop, 0, kLargestCost});
    for (int done = 0; done < sizeOf(tree); ++done) {
        const int last = done == 0 ? 0 : tree[done - 1].stop;
        int best = done;
        for (int at = done; at < sizeOf(tree); ++at) {
            const Cost cost = problem.cost(last, tree[at].stop);
            if (cost != kBarred && cost < tree[at].cost) {
                tree[at].parent = last;
                tree[at].cost = cost;
            }
            if (tree[at].cost < tree[best].cost) best = at;
        }
        std::swap(tree[done], tree[best]);
    }
    return tree;
}

}  // namespace

SpanningTreeCuts::SpanningTreeCuts(const Model& model) {
    assert(model.closed.empty());
    const int n = model.stops;
    const auto add = [&](Cost width, const Ints& stops) {
        if (width <= 0 || sizeOf(stops) < 2 || sizeOf(stops) > n - 2) return;
        Flags inside(n, 2 * sizeOf(stops) > n);
        for (int stop : stops) inside[stop] ^= 1;
        candidates_.push_back(
            {width, NodeSet::where(model.nodes(), [&](int node) { return inside[model.stopOf(node)]; })});
    };
    const auto singletons = [&] {
        std::vector<Ints> sets(n);
        for (int stop = 0; stop < n; ++stop) sets[stop] = {stop};
        return sets;
    };
    const auto pour = [](Ints& from, Ints& into) {
        into.insert(into.end(), from.begin(), from.end());
        from = Ints();
    };

    // The set that hangs from each edge of the tree.
    std::vector<Branch> tree = spanningTree(*model.problem);
    std::vector<Ints> sets = singletons();
    for (auto branch = tree.rbegin(); branch != tree.rend(); ++branch) {
        add(branch->cost, sets[branch->stop]);
        pour(sets[branch->stop], sets[branch->parent]);
    }

    // The islands that form as its edges are added, shortest first.
    sortBy(tree, [](const Branch& branch) { return branch.cost; });
    sets = singletons();
    Ints islandOf(n);
    std::iota(islandOf.begin(), islandOf.end(), 0);
    std::vector<Cost> heights(n);
    for (const Branch& branch : tree) {
        int a = islandOf[branch.stop];
        int b = islandOf[branch.parent];
        if (sets[a].size() < sets[b].size()) std::swap(a, b);
        for (int island : {a, b})
            if (branch.cost / 2 > heights[island]) add(branch.cost - heights[island], sets[island]);
        for (int stop : sets[b]) islandOf[stop] = a;
        pour(sets[b], sets[a]);
        heights[a] = branch.cost;
    }
}

bool SpanningTreeCuts::addCuts(Relaxation& lp) {
    const Model& model = lp.model();
    Graph graph(model.nodes());
    for (const auto& [number, value] : lp.solution()) {
        const Column& column = model.columns[number];
        if (number >= model.extras) {
            addTo(graph[column.u], column.v, value);
            addTo(graph[column.v], column.u, value);
        }
    }
    std::vector<std::pair<double, Candidate*>> found;
    for (Candidate& candidate : candidates_) {
        const NodeSet& set = candidate.set;
        VertexSet inside(model.nodes());
        for (int at = 0; at < sizeOf(set.limits); at += 2)
            inside.insertRange(set.limits[at], set.limits[at + 1]);
        double violation = 2;
        for (int at = 0; at < sizeOf(set.limits); at += 2)
            for (int node = set.limits[at]; node < set.limits[at + 1] && violation > kLeastViolation; ++node)
                for (const Entry& edge : graph[node]) violation -= inside.has(edge.index) ? 0 : edge.value;
        lp.effort().spend(3 * set.size());
        if (violation > kLeastViolation)
            found.push_back({-violation * static_cast<double>(candidate.width), &candidate});
    }
    sortBy(found, [](const auto& one) { return one.first; });
    found.resize(std::min(sizeOf(found), std::max(kLeastCuts, model.nodes() / kNodesPerCut)));
    for (const auto& [worth, candidate] : found) {
        Constraint cut = Constraint::over(Count::kCrossings, candidate->set);
        cut.lower = 2;
        cut.isComb = true;
        lp.addRows({shared(std::move(cut))}, candidate->used);
        candidate->used = true;
    }
    return !found.empty();
}
