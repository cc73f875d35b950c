// A set of nodes, stored as intervals. The nodes are numbered along a good tour, so the sets of most cuts
// need only a few intervals.
#pragma once

#include "core/types.h"

struct NodeSet {
    Ints limits;  // the set is [limits[0], limits[1]) and [limits[2], limits[3]) and so on

    template <class Predicate>
    static NodeSet where(int nodes, Predicate inside) {
        NodeSet set;
        bool open = false;
        for (int node = 0; node < nodes; ++node) {
            if (static_cast<bool>(inside(node)) == open) continue;
            set.limits.push_back(node);
            open = !open;
        }
        if (open) set.limits.push_back(nodes);
        return set;
    }

    static NodeSet of(Ints nodes) {
        std::sort(nodes.begin(), nodes.end());
        assert(std::adjacent_find(nodes.begin(), nodes.end()) == nodes.end());
        NodeSet set;
        for (int node : nodes) {
            if (set.limits.empty() || set.limits.back() < node) set.limits.insert(set.limits.end(), 2, node);
            set.limits.back() = node + 1;
        }
        return set;
    }

    NodeSet complement(int nodes) const {
        const Ints whole{0, nodes};
        NodeSet rest;
        std::set_symmetric_difference(limits.begin(), limits.end(), whole.begin(), whole.end(),
                                      std::back_inserter(rest.limits));
        return rest;
    }

    int size() const {
        int count = 0;
        for (int at = 0; at < sizeOf(limits); at += 2) count += limits[at + 1] - limits[at];
        return count;
    }

    template <class Visit>
    void forEach(Visit visit) const {
        for (int at = 0; at < sizeOf(limits); at += 2)
            for (int node = limits[at]; node < limits[at + 1]; ++node) visit(node);
    }
};
