// An Individual is one tour of the population. A Change holds the edges by which an offspring differs from
// its parent.
#pragma once

#include <algorithm>
#include <array>

#include "core/types.h"

using Links = std::array<Stop, 2>;  // a stop's two neighbours in a tour

inline Links sorted(Stop a, Stop b) { return {std::min(a, b), std::max(a, b)}; }

struct Edge {
    Stop a, b;
};

struct Change {
    std::vector<Edge> removed, added;
    Cost gain = 0;

    void clear() {
        removed.clear();
        added.clear();
        gain = 0;
    }
};

// Exchanges the change's edges. With the sides swapped it takes the change back.
inline void relink(std::vector<Links>& links, const Edge* removed, const Edge* added, int edges) {
    const auto replace = [&](Stop stop, Stop old, Stop fresh) {
        assert(links[stop][0] == old || links[stop][1] == old);
        links[stop][links[stop][0] != old] = fresh;
    };
    for (const Edge* edge = removed; edge != removed + edges; ++edge) {
        replace(edge->a, edge->b, kNone);
        replace(edge->b, edge->a, kNone);
    }
    for (const Edge* edge = added; edge != added + edges; ++edge) {
        replace(edge->a, kNone, edge->b);
        replace(edge->b, kNone, edge->a);
    }
}

struct Individual {
    Order order;
    std::vector<int> position;  // of each stop in `order`
    std::vector<Links> links;   // the lower stop first, so that equal neighbours compare equal
    Cost length = 0;

    Individual() = default;
    Individual(Order tour, Cost tourLength);

    // The change must leave one tour. `scratch` is any vector whose contents may be lost.
    void apply(const Change& change, Order& scratch);

    // Where the edge lies: between this position and the next.
    int placeOf(Edge edge) const {
        const auto [low, high] = std::minmax(position[edge.a], position[edge.b]);
        assert(high - low == 1 || high - low == count(order) - 1);
        return high - low == 1 ? low : high;
    }
};
