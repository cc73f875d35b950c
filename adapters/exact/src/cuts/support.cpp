#include "cuts/support.h"

#include <numeric>

namespace {

Graph graphOf(const Model& model, const Entries& solution, View view) {
    Graph graph(model.nodes());
    for (const Entry& entry : solution) {
        const auto join = [&](int u, int v) {
            if (view.byStops) {
                u = model.stopOf(u);
                v = model.stopOf(v);
            }
            if (u == v) return;
            addTo(graph[u], v, entry.value);
            addTo(graph[v], u, entry.value);
        };
        if (entry.index < model.extras) continue;
        const Column& column = model.columns[entry.index];
        if (column.steps.empty() || view.count != Count::kCrossings) {
            join(column.u, column.v);
        } else {
            for (int step : column.steps) join(model.steps[step].first, model.steps[step].second);
        }
    }
    return graph;
}

// Merges each path of edges at 1, except for its last node, into its first node. A cycle is merged whole.
void followPaths(const Graph& graph, const Flags& optional, Ints& leaderOf) {
    const auto next = [&](int node, int previous) {
        for (const Entry& edge : graph[node])
            if (edge.value > 1 - kEpsilon && edge.index != previous && !optional[edge.index])
                return edge.index;
        return -1;
    };
    Flags seen = optional;
    for (bool cycles : {false, true}) {
        for (int first = 0; first < sizeOf(graph); ++first) {
            if (seen[first] || (!cycles && next(first, next(first, -1)) >= 0)) continue;
            for (int previous = -1, node = first; node >= 0 && !seen[node];) {
                const int following = next(node, previous);
                seen[node] = true;
                if (following >= 0) leaderOf[node] = first;
                previous = node;
                node = following;
            }
        }
    }
}

// Merges each node of a closed cluster that the solution avoids into the nearest node that it uses.
void followNearest(const Model& model, const Graph& graph, const Ints& nodes, Ints& leaderOf) {
    Ints used;
    std::copy_if(nodes.begin(), nodes.end(), std::back_inserter(used),
                 [&](int node) { return !graph[node].empty(); });
    for (int node : nodes) {
        if (!graph[node].empty() || used.empty()) continue;
        const auto distance = [&](int other) {
            const int from = model.stopOf(other);
            const int to = model.stopOf(node);
            return std::pair((other < model.stops) != (node < model.stops),
                             static_cast<std::uint64_t>(from == to ? 0 : model.problem->cost(from, to)));
        };
        leaderOf[node] = *std::min_element(used.begin(), used.end(),
                                           [&](int a, int b) { return distance(a) < distance(b); });
    }
}

}  // namespace

void addTo(Entries& neighbours, int other, double value) {
    for (Entry& edge : neighbours) {
        if (edge.index != other) continue;
        edge.value += value;
        return;
    }
    if (neighbours.empty()) neighbours.reserve(4);
    neighbours.push_back({other, value});
}

Support::Support(const Model& model, const Entries& solution, View seen) : view(seen) {
    const int nodes = model.nodes();
    const Graph full = graphOf(model, solution, view);
    Flags optional(nodes);
    Ints leaderOf(nodes);
    std::iota(leaderOf.begin(), leaderOf.end(), 0);
    std::vector<const Ints*> hidden;
    for (const ClosedCluster& closed : model.closed) {
        if (closed.enumerated && view.count == Count::kCrossings) continue;
        hidden.push_back(&closed.nodes);
        for (int node : closed.nodes) optional[node] = true;
        followNearest(model, full, closed.nodes, leaderOf);
    }
    followPaths(full, optional, leaderOf);
    for (int node = model.stops; view.byStops && node < nodes; ++node)
        leaderOf[node] = leaderOf[model.stopOf(node)];

    for (int node = 0; node <= nodes; ++node) {
        below_.push_back(sizeOf(leaders_));
        if (node < nodes && leaderOf[node] == node) leaders_.push_back(node);
    }
    for (int leader : leaderOf) vertexOf_.push_back(below_[leader]);
    graph.resize(leaders_.size());
    for (int node = 0; node < nodes; ++node)
        for (const auto& [other, value] : full[node])
            if (vertexOf_[node] != vertexOf_[other]) addTo(graph[vertexOf_[node]], vertexOf_[other], value);

    unitOf.assign(size(), -1);
    for (const Ints* cluster : hidden) {
        units.emplace_back();
        for (int node : *cluster) {
            if (leaderOf[node] != node) continue;
            units.back().push_back(vertexOf_[node]);
            unitOf[vertexOf_[node]] = sizeOf(units) - 1;
        }
    }
}

double Support::boundary(const VertexSet& set) const {
    double sum = 0;
    set.forEach([&](int vertex) {
        for (const Entry& edge : graph[vertex]) sum += set.has(edge.index) ? 0 : edge.value;
    });
    return sum;
}

double Support::slack(const Comb& comb) const {
    double sum = -comb.least();
    for (const VertexSet& set : comb.sets) sum += boundary(set);
    return sum;
}

VertexSet Support::project(const NodeSet& set) const {
    VertexSet vertices(size());
    for (int at = 0; at < sizeOf(set.limits); at += 2)
        vertices.insertRange(below_[set.limits[at]], below_[set.limits[at + 1]]);
    return vertices;
}

NodeSet Support::lift(const VertexSet& set) const {
    return NodeSet::where(sizeOf(vertexOf_), [&](int node) { return set.has(vertexOf_[node]); });
}

Cut Support::lift(const Comb& comb) const {
    assert(comb.teeth() == 0 || (comb.teeth() >= 3 && comb.teeth() % 2 == 1));
    Constraint cut;
    cut.count = view.count;
    cut.byStops = view.byStops;
    cut.lower = comb.least();
    cut.isComb = true;
    for (const VertexSet& set : comb.sets) cut.sets.push_back(lift(set));
    const int nodes = sizeOf(vertexOf_);
    if (2 * cut.sets[0].size() > nodes) cut.sets[0] = cut.sets[0].complement(nodes);
    return shared(std::move(cut));
}
