// Builds a model from the problem, once it is known which edges are left and which clusters are closed.
#pragma once

#include "plan/path_solver.h"

// An edge that a better tour may use, between nodes u > v.
struct Edge {
    int u, v;
    double reduced;  // its reduced cost at the root
};

// The choice to close a cluster. Its paths are either all enumerated at once, or solved when the LP uses
// them.
struct Closure {
    int cluster;
    bool enumerated;
};

// The innermost clusters that can be closed. Unless the windows are ignored, that must lose no punctual tour.
std::vector<Closure> closuresFor(const Problem& problem, bool heedsWindows);

// Gives an empty model its rows, and the columns that are no edges.
void beginModel(Model& model, const Problem& problem, double typicalCost,
                const std::vector<Closure>& closures);

// A model with a column for each of the given edges, or for each path that they allow through a closed
// cluster.
class Formulation {
public:
    Formulation(const Model& open, const std::vector<Edge>& edges, const std::vector<Closure>& closures,
                Effort& effort, std::uint64_t seed);

    const Model& model() const { return model_; }
    void heedWindows() { model_.checksWindows = true; }
    Snapshot firstLp() const { return Snapshot::first(model_, chosen_); }

    // Works on the costs of the paths that an LP uses. See `Refine`.
    bool refine(const Relaxation& lp, Cost gap, int threads);
    // Works on those of the columns of which less is known than is wanted. False if nothing changed.
    bool learn(const Ints& columns, Knowledge wanted, Cost gap, int threads);

private:
    struct Draft;

    std::vector<Interior> interiorsOf(const std::vector<Edge>& edges,
                                      const std::vector<Closure>& closures) const;
    void draftPaths(int closed, const Interior& interior, Effort& effort, std::vector<Draft>& drafts) const;
    void addColumns(std::vector<Draft> drafts);

    Model model_;
    Ints chosen_;                                           // the columns of the first LP
    std::vector<std::unique_ptr<PathSolver>> pathSolvers_;  // for each closed cluster that is not enumerated
};
