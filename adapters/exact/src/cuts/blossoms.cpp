#include "cuts/blossoms.h"

#include <cmath>
#include <queue>
#include <tuple>

#include "cuts/shrinking.h"

namespace {

constexpr double kPromising = 1.3;  // tightening may yet bring it below 1
constexpr int kLevels = 3;          // of ever coarser graphs in one try
constexpr double kShrunkShare = 0.15;

bool isWhole(const Entry& edge) { return edge.value > 1 - kEpsilon; }

void shrinkSomeSets(Shrinking& graph, const std::vector<VertexSet>& sets, double share, Random& random) {
    VertexSet taken(graph.size());
    for (int at : random.permutation(sizeOf(sets))) {
        if (random.fraction() >= share || sets[at].meets(taken) || 3 * sets[at].size() > graph.size())
            continue;
        taken.insert(sets[at]);
        Ints members;
        sets[at].forEach([&](int vertex) { members.push_back(vertex); });
        graph.mergeAll(members);
    }
}

void shrinkSomeWholeEdges(Shrinking& graph, Random& random) {
    for (int vertex = 0; vertex < graph.size(); ++vertex) {
        const Entries& edges = graph.graph[vertex];
        const auto whole = std::find_if(edges.begin(), edges.end(), isWhole);
        if (whole != edges.end() && random.fraction() < kShrunkShare) graph.merge(vertex, whole->index);
    }
}

// Shrinks each whole edge whose ends then have a whole edge to a third vertex: a larger tooth.
void shrinkTriangles(Shrinking& graph, Random& random) {
    for (Ints pending = random.permutation(graph.size()); !pending.empty();) {
        const int vertex = pending.back();
        pending.pop_back();
        const Entries& edges = graph.graph[vertex];
        const auto side = std::find_if(edges.begin(), edges.end(), [&](Entry edge) {
            return isWhole(edge) && std::any_of(edges.begin(), edges.end(), [&](Entry third) {
                       return third.index != edge.index &&
                              third.value + graph.between(edge.index, third.index) > 1 - kEpsilon;
                   });
        });
        if (side != edges.end()) pending.push_back(graph.merge(vertex, side->index));
    }
}

// Takes the edges above a half for teeth, and changes the part of one edge if their number is even.
void addBlossom(const Shrinking& graph, Ints handle, std::vector<Comb>& found) {
    VertexSet inside(graph.size(), handle);
    VertexSet inTooth(graph.size());
    struct Edge {
        double value;
        int a, b;
    };
    std::vector<Edge> leaving, teeth;
    for (int a : handle)
        for (const auto& [b, value] : graph.graph[a])
            if (!inside.has(b)) leaving.push_back({value, a, b});
    sortBy(leaving, [](Edge edge) { return -edge.value; });
    for (const Edge& edge : leaving) {
        if (inTooth.has(edge.a) || inTooth.has(edge.b)) continue;
        if (edge.value <= 0.5 &&
            (teeth.size() % 2 || (!teeth.empty() && teeth.back().value + edge.value < 1)))
            break;
        teeth.push_back(edge);
        inTooth.flip(edge.a);
        inTooth.flip(edge.b);
    }
    if (teeth.size() < 3) return;
    if (teeth.size() % 2 == 0) teeth.pop_back();

    Comb comb{std::vector(teeth.size() + 1, VertexSet(graph.size()))};
    for (int vertex : handle) comb.sets[0].insert(graph.members[vertex]);
    for (int at = 0; at < sizeOf(teeth); ++at)
        for (int vertex : {teeth[at].a, teeth[at].b}) comb.sets[at + 1].insert(graph.members[vertex]);
    found.push_back(std::move(comb));
}

// Grows handles along the edges that cost a blossom most, and takes those whose boundary is cheap.
void growHandles(const Shrinking& graph, Random& random, std::vector<Comb>& found) {
    Graph costs(graph.size());
    Flags odd(graph.size());
    std::priority_queue<std::tuple<double, int, int>> heap;
    const auto offer = [&](int a, Entry edge) {
        heap.push({edge.value * (1 + 0.1 * random.fraction()), a, edge.index});
    };
    for (int a = 0; a < graph.size(); ++a) {
        for (const Entry& edge : graph.graph[a]) {
            odd[a] ^= edge.value > 0.5;
            if (isWhole(edge)) continue;
            costs[a].push_back({edge.index, std::min(edge.value, 1 - edge.value)});
            if (a < edge.index) offer(a, costs[a].back());
        }
    }
    Shrinking handles(std::move(costs));
    Reals cheapest(graph.size(), kPromising);
    Entries gone;
    while (!heap.empty()) {
        auto [priority, a, b] = heap.top();
        heap.pop();
        if (!handles.alive(a) || !handles.alive(b)) continue;
        if (handles.members[a].size() < handles.members[b].size()) std::swap(a, b);
        gone = handles.graph[b];
        handles.merge(a, b);
        odd[a] ^= odd[b];
        for (const Entry& edge : gone)
            if (edge.index != a) offer(a, {edge.index, handles.between(edge.index, a)});
        double dearest = 0;
        for (const Entry& edge : handles.graph[a]) dearest = std::max(dearest, edge.value);
        const double cost = handles.boundary(a) + (odd[a] ? 0 : std::max(0.0, 1 - 2 * dearest));
        // A handle around a violated one is of use only if it is more violated.
        cheapest[a] = std::min(cheapest[a], cheapest[b]);
        if (handles.members[a].size() < 3 || cost >= cheapest[a]) continue;
        addBlossom(graph, handles.members[a], found);
        if (cost < 1 - 0.02) cheapest[a] = cost - kEpsilon;
    }
}

}  // namespace

void findBlossoms(const Support& support, const std::vector<VertexSet>& tight, double share, Random& random,
                  std::vector<Comb>& found) {
    Shrinking graph(support);
    if (share == 0) growHandles(graph, random, found);
    shrinkSomeSets(graph, tight, share, random);
    for (int level = 0; level < kLevels; ++level) {
        if (level) shrinkSomeWholeEdges(graph, random);
        shrinkTriangles(graph, random);
        growHandles(graph, random, found);
    }
}
