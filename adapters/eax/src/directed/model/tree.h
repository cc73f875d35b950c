// The stops and the nested clusters, as a tree. The stops are renumbered so that each cluster holds a range
// of them, which makes "is this stop in that cluster?" two comparisons.
#pragma once

#include <cassert>

#include "core/types.h"

namespace directed {

// A stop, or a cluster: the stops from `begin` up to `end`.
struct Group {
    Stop begin, end;

    int size() const { return end - begin; }
    bool holds(Stop stop) const { return begin <= stop && stop < end; }
    bool holds(Group other) const { return begin <= other.begin && other.end <= end; }
    bool meets(Group other) const { return begin < other.end && other.begin < end; }
    bool operator==(Group other) const { return begin == other.begin && end == other.end; }
};

// The nodes are numbered: first the stops, then each cluster after all that it holds, and last the root.
class Tree {
public:
    // `parents` gives the cluster around each node, or kNone for a child of the root. Stop 0 keeps its number
    // if
    // no cluster holds it.
    Tree(int stops, const std::vector<int>& parents);

    int stops() const { return count(original_); }
    int clusters() const { return root() - stops(); }
    int root() const { return count(groups_) - 1; }
    int parent(int node) const { return parents_[node]; }
    Group group(int node) const { return groups_[node]; }
    const std::vector<int>& children(int node) const { return children_[node]; }

    // These translate between the caller's numbers and the tree's.
    Stop original(Stop stop) const { return original_[stop]; }
    int renumbered(int node) const { return node < stops() ? renumbered_[node] : node; }

    int nodeOf(Group group) const {
        int node = group.begin;
        while (!(groups_[node] == group)) node = parents_[node];
        return node;
    }

    // The child of the root that holds the node, or is it.
    int outermost(int node) const {
        while (parents_[node] != root()) node = parents_[node];
        return node;
    }

    // The largest group that holds `stop` and not `other`.
    Group apart(Stop stop, Stop other) const {
        assert(stop != other);
        int node = stop;
        while (!groups_[parents_[node]].holds(other)) node = parents_[node];
        return groups_[node];
    }

    // How many clusters an arc leaves. Over a tour these sum to clusters() if none is split, else to more.
    int exits(Stop from, Stop to) const {
        int exits = 0;
        for (int node = parents_[from]; !groups_[node].holds(to); node = parents_[node]) ++exits;
        return exits;
    }

private:
    std::vector<int> parents_;
    std::vector<Group> groups_;
    std::vector<std::vector<int>> children_;
    std::vector<Stop> original_;
    std::vector<Stop> renumbered_;
};

}  // namespace directed
