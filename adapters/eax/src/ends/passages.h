// Passages holds the promising paths through every cluster, gathered from many tours. Once the entries and
// exits are chosen the clusters are independent, so dynamic programming can put tours together from these
// paths.
#pragma once

#include "paths/symmetric_paths.h"

// Here stops are counted from their cluster's first.
struct Visit {
    int cluster, entry, exit;
};

using Visits = std::vector<Visit>;

// The two steps of the dynamic programs. Each array holds the cost of reaching each stop of one cluster.
inline void follow(const Pairs& links, const Cost* exits, Cost* entries) {
    for (const auto& [a, b, cost] : links) entries[b] = std::min(entries[b], exits[a] + cost);
}

inline void traverse(const Pairs& paths, const Cost* entries, Cost* exits) {
    for (const auto& [a, b, cost] : paths) {
        exits[b] = std::min(exits[b], entries[a] + cost);
        exits[a] = std::min(exits[a], entries[b] + cost);
    }
}

// The same steps backwards: the stop from which `stop` was reached at the cost `reached`, or kNone.
int followedFrom(const Pairs& links, const Cost* exits, int stop, Cost reached);
int traversedFrom(const Pairs& paths, const Cost* entries, int stop, Cost reached);

class Passages {
public:
    // Derives more paths from those that were offered lately, and picks the promising ones. All clusters have
    // known paths, and the problem has no fixed edges.
    Passages(SymmetricPaths& all, int expansionsPerStop, Workers& workers, const Control& control);

    // The clusters of a valid tour in their order, with their entries and no exits.
    Visits visitsOf(const Order& tour) const;

    int clusters() const { return count(paths_); }
    int stops() const { return problem_.size(); }
    Stop first(int cluster) const { return paths_[cluster]->first(); }
    int size(int cluster) const { return paths_[cluster]->size(); }
    Cost penalty() const { return problem_.penalty; }
    Cost cost(int from, int exit, int to, int entry) const {
        return problem_.cost(first(from) + exit, first(to) + entry);
    }

    const Pairs& through(int cluster) const { return through_[cluster]; }

    // The least cost of entering at `stop`, passing through the cluster and leaving it.
    Cost onward(int cluster, int stop) const { return onward_[first(cluster) + stop]; }

    // The cheapest edge from `stop` to another cluster, without the penalty.
    Cost exitCost(int cluster, int stop) const { return paths_[cluster]->exitCosts()[stop]; }

    // Twice the least that the cluster adds to a tour: a path, and half of each edge at its ends.
    Cost twiceLeastShare(int cluster) const { return twiceLeastShares_[cluster]; }

    Order tourOf(const Visits& visits) const;

private:
    const Problem& problem_;
    std::vector<const KnownPaths*> paths_;
    std::vector<Pairs> through_;
    std::vector<Cost> onward_;  // by stop
    std::vector<Cost> twiceLeastShares_;
};
