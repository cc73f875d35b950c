// The support graph of an LP solution, in which the cuts are sought. It has the edges whose values are not 0,
// and each path of edges at 1 is shrunk to a single edge.
#pragma once

#include "cuts/vertex_set.h"
#include "model/model.h"

using Graph = std::vector<Entries>;  // each vertex's neighbours, with the edges' values

void addTo(Entries& neighbours, int other, double value);

// A handle and an odd number of teeth, whose boundaries add up to 3 teeth + 1 or more; or a handle alone,
// with a boundary of 2 or more.
struct Comb {
    std::vector<VertexSet> sets;

    int teeth() const { return sizeOf(sets) - 1; }
    int least() const { return teeth() ? 3 * teeth() + 1 : 2; }
};

// A way of seeing a solution as a graph. Each way shows some cuts that the others hide.
struct View {
    Count count = Count::kCrossings;  // whether an enumerated path is seen edge by edge, or only by its ends
    bool byStops =
        false;  // the two nodes of a stop are one vertex, so the directions of the arcs are ignored
};

class Support {
public:
    Support(const Model& model, const Entries& solution, View view);

    int size() const { return sizeOf(graph); }
    double boundary(const VertexSet& set) const;
    double slack(const Comb& comb) const;

    // `project` takes a set of nodes into this graph, and `lift` takes a set of vertices back.
    VertexSet project(const NodeSet& set) const;
    NodeSet lift(const VertexSet& set) const;
    Cut lift(const Comb& comb) const;

    View view;
    Graph graph;
    // Seen by its ends, a closed cluster is a *unit*: a tour visits some of its vertices, but need not visit
    // all. It does visit every vertex that is in no unit.
    std::vector<Ints> units;
    Ints unitOf;  // or -1

private:
    Ints vertexOf_;  // for each node; one that the solution avoids goes with the nearest in its cluster
    Ints leaders_;   // a node for each vertex, in ascending order
    Ints below_;     // for each node, how many leaders are lower
};
