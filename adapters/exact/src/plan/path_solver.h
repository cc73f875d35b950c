// Finds the cheapest paths through a cluster that is too large to enumerate, as far as the search needs them.
//
// A path is a tour through one more stop, the hub, with the hub's edges fixed. The duals of any such LP bound
// the paths between all other ends too, and its cuts serve them all.
#pragma once

#include <map>
#include <mutex>

#include "plan/paths.h"
#include "search/tree.h"

class PathSolver {
public:
    // `paths` are the columns of `outer` for this cluster.
    PathSolver(Model& outer, Ints paths, Interior interior, Effort& effort, std::uint64_t seed);

    // Learns at least `wanted` about a path, or raises its cost by up to `more`. False if nothing changed.
    bool refine(int path, Knowledge wanted, Cost more);

private:
    class Query;

    int innerNode(int outerNode) const;
    Ints outerPath(const Ints& cycle, int first) const;
    Priced priceAndSpread();

    Model& outer_;
    const Ints paths_;
    const Interior interior_;
    Model model_;
    Ints hubColumns_;                        // for each node, its edge to the hub, or -1
    std::vector<std::pair<int, int>> ends_;  // the hub's two columns for each path
    Worker worker_;
    Snapshot warm_;
    std::map<int, int> trees_;  // how many each path has had
    std::mutex mutex_;
};

// The nodes of a path through stops, with both halves of each if it is directed.
Ints nodesAlong(const Model& model, const Ints& stops);
