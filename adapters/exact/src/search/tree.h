// The branch-and-cut tree. It explores the node with the lowest estimate first, on one thread or several.
#pragma once

#include "search/branching.h"
#include "search/cutting.h"

// What one thread keeps from node to node.
struct Worker {
    Worker(const Model& model, Effort& effort, std::uint64_t seed) : cutting(model, effort, seed) {}

    Cutting cutting;
    Branching branching;
};

// Raises the costs of the paths in an LP's solution, given the gap and how many threads it may use. See
// `Cutting::Plan`.
using Refine = std::function<bool(const Relaxation& lp, Cost gap, int threads)>;

// Offers the best tour under the goal's cutoff, if there is one. Returns a bound on the tours in `root`,
// which is the cutoff unless near ties were left unresolved. A thread runs for each worker.
Cost searchTree(Snapshot root, Cost bound, Goal& goal, const std::vector<Worker*>& workers, double likelyGap,
                const Refine& refine = nullptr);
