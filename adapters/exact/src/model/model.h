// The integer program. It is a graph whose columns are edges, or whole paths through *closed* clusters.
//
// With directed costs a stop has two nodes: s, where it is entered, and n + s, where it is left. An arc is
// the edge from the node that leaves its tail to the node that enters its head.
#pragma once

#include <atomic>
#include <deque>
#include <functional>

#include "core/problem.h"
#include "model/constraint.h"

// How far the cost of a path has been worked out: not at all, by an LP with subtour cuts, by one with combs
// too, or exactly. Until it is exact, the cost is a lower bound that may still rise.
enum class Knowledge { kUnsolved, kRelaxed, kCombed, kExact };

struct Column {
    Column(int a, int b, Cost price) : u(std::max(a, b)), v(std::min(a, b)), cost(price) {}

    int u, v;         // u > v; both are -1 for a column that is no edge
    int closed = -1;  // the closed cluster that it is a path through
    std::atomic<Cost> cost;
    std::atomic<Knowledge> knowledge{Knowledge::kExact};
    Ints path;   // its nodes from u to v, once exact
    Ints steps;  // if enumerated, the path's edges, as places in `Model::steps`
};

// A cluster that has a column for each pair of ends in place of its edges.
struct ClosedCluster {
    Ints nodes;
    bool enumerated;  // every path is known from the start, so cuts may count their edges
};

// The children of one cluster, some of which have rules on their order.
struct Family {
    struct Order {
        int a, b, column;  // the column is 1 when child a comes before child b
    };

    int size = 0;                    // which also stands for everything outside, the depot included
    Ints childOf;                    // for each stop
    std::vector<Order> orders;       // a < b
    std::vector<Flags> mustPrecede;  // [a][b]: a comes before b in every tour of interest
    bool hasImplied = false;         // some of that follows from ranks or windows, and has no column
};

struct Model {
    int stops = 0;
    bool directed = false;
    double typicalCost = 1;
    const Problem* problem = nullptr;  // null for the inside of one cluster
    bool checksWindows = false;        // else only the barred arcs and the precedences stand for them

    int extras = 0;              // so many columns come first, and stand for orders and prices paid
    std::deque<Column> columns;  // in the order of u, wherever they are priced from a list
    std::vector<std::pair<int, int>> steps;  // the edges of enumerated paths, higher node first, in order

    std::vector<ClosedCluster> closed;
    Ints closedOf;  // for each node, or -1
    std::vector<Family> families;

    // The LP begins with a degree row for each node: two edges meet there, or in a closed cluster as many
    // edges as paths. These rows follow. The first of them say that each closed cluster has one path.
    Cuts rows;

    int nodes() const { return directed ? 2 * stops : stops; }
    int stopOf(int node) const { return node < stops ? node : node - stops; }
    int leaving(int stop) const { return directed ? stop + stops : stop; }
    int degreeOf(int node) const { return closedOf[node] < 0 ? 2 : 0; }
    bool isLazy() const {  // if so, the costs of some paths rise as the search learns about them
        return std::any_of(closed.begin(), closed.end(), [](const auto& one) { return !one.enumerated; });
    }
    bool joinsHalves(const Column& column) const { return directed && column.u == column.v + stops; }

    // Whether a bound is so near the cutoff that the rest may be the rounding of real costs to whole numbers.
    // It is never so for small costs, and no price widens it.
    bool nearlyReaches(Cost bound, Cost cutoff) const {
        return cutoff - bound <= std::min(static_cast<Cost>(typicalCost * stops * 0x1p-34), cutoff >> 36);
    }

    Ints nodesOf(const Ints& some) const {
        Ints both = some;
        if (directed)
            for (int stop : some) both.push_back(leaving(stop));
        return both;
    }

    // The set of nodes whose inner edges are exactly the arcs from the tails to the heads.
    NodeSet arcsBetween(const Ints& tails, Ints heads) const {
        assert(directed);
        for (int stop : tails) heads.push_back(leaving(stop));
        return NodeSet::of(std::move(heads));
    }
};
