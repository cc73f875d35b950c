#include "cuts/shrinking.h"

Shrinking::Shrinking(Graph edges) : graph(std::move(edges)), members(size()), names_(size()) {
    for (int vertex = 0; vertex < size(); ++vertex) {
        names_[vertex] = vertex;
        members[vertex] = {vertex};
    }
}

Shrinking::Shrinking(const Support& support) : Shrinking(support.graph) {
    for (const Ints& unit : support.units) mergeAll(unit);
}

int Shrinking::current(int vertex) {
    while (names_[vertex] != vertex) vertex = names_[vertex] = names_[names_[vertex]];
    return vertex;
}

double Shrinking::boundary(int vertex) const {
    double sum = 0;
    for (const Entry& edge : graph[vertex]) sum += edge.value;
    return sum;
}

double Shrinking::between(int a, int b) const {
    for (const Entry& edge : graph[a])
        if (edge.index == b) return edge.value;
    return 0;
}

int Shrinking::merge(int a, int b) {
    assert(alive(a) && alive(b));
    if (a == b) return a;
    if (members[a].size() < members[b].size()) std::swap(a, b);
    for (const auto& [other, value] : graph[b]) {
        eraseIf(graph[other], [&](Entry edge) { return edge.index == b; });
        if (other == a) continue;
        addTo(graph[other], a, value);
        addTo(graph[a], other, value);
    }
    graph[b].clear();
    members[a].insert(members[a].end(), members[b].begin(), members[b].end());
    members[b].clear();
    names_[b] = a;
    return a;
}

void Shrinking::mergeAll(const Ints& vertices) {
    for (int vertex : vertices) merge(current(vertices[0]), current(vertex));
}
