// The problem as the caller states it: the costs, the tree of clusters, and the rules as clauses. It mirrors
// `Routing` in the Python adapters, whose docstrings define the terms.
#pragma once

#include <optional>

#include "core/timing.h"

constexpr int kTop = -1;      // the parent of a group that no cluster holds
constexpr Cost kBarred = -1;  // the cost of an arc that no valid tour uses

// A statement about two groups: a comes before b, or the tour has an arc from a to b.
struct Link {
    bool before;  // false for the arc
    int a, b;
};

// A clause holds when one of its links does. A tour that breaks it pays the price.
struct Clause {
    std::vector<Link> links;
    Cost price;
};

// The tree of groups. The stops are groups 0 to n - 1, and a cluster is numbered after all that it holds.
class Groups {
public:
    Groups() = default;
    Groups(Ints parents, int stops);

    int size() const { return sizeOf(parents_); }
    int parent(int group) const { return parents_[group]; }
    const Ints& stops(int group) const { return stops_[group]; }
    Ints children(int group) const;

    // The groups that hold a and b just below the lowest cluster that holds both.
    std::pair<int, int> siblings(int a, int b) const;

private:
    Ints parents_, depths_;
    std::vector<Ints> stops_;
};

struct Problem {
    int n = 0;
    bool directed = false;  // always, if there are clauses, ranks or windows
    Groups groups;
    std::vector<Clause> clauses;
    Cost ceiling = 0;          // more than the objective of any valid tour
    Ints original;             // each stop's number in `matrix`
    std::vector<Cost> matrix;  // row by row
    std::optional<Timing> timing;
    // [a][b]: stop a must come before stop b, by the priority rule or by the windows. Empty without either.
    std::vector<Flags> precedes;

    Cost cost(int from, int to) const { return matrix[placeOf(from, to)]; }
    void bar(int from, int to) { matrix[placeOf(from, to)] = kBarred; }

    // The costs and prices that a tour from stop 0 pays, or the ceiling if the tour is not valid.
    Cost objective(const Ints& tour) const;
    // The same, but lateness is free.
    Cost untimedObjective(const Ints& tour) const;

    // The tour along a cycle of a model's nodes.
    Ints stopsOf(Ints cycle) const {
        eraseIf(cycle, [&](int node) { return node >= n; });
        return cycle;
    }

    // Sets `precedes` so that no stop comes before one whose rank is more than `relax` lower.
    void imposeRanks(const Ints& ranks, int relax);

    // Numbers the stops along `tour`, or along a greedy path if that is shorter. Stop 0 stays. Returns `tour`
    // in the new numbers.
    Ints renumber(Ints tour);
    // A tour in the numbers of `matrix`, in the present ones.
    Ints renumbered(Ints tour) const;

private:
    std::size_t placeOf(int from, int to) const {
        return static_cast<std::size_t>(original[from]) * n + original[to];
    }
    Ints greedyOrder() const;
};
