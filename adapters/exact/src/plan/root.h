// The root LP, in which no cluster is closed and every edge is priced. Its duals give the first strong bound,
// and show which few edges a better tour can use.
#pragma once

#include <optional>

#include "cuts/spanning_tree.h"
#include "plan/formulation.h"
#include "search/labelling.h"

class Root {
public:
    // The edges of `tour` are among the first in the LP.
    Root(const Problem& problem, const Ints& tour, Effort& effort, std::uint64_t seed);

    // With no `tries` at combs it adds only subtour and order cuts. See `Cutting::Plan`.
    void run(Goal& goal, double leastGain, int tries, int threads);

    struct Selection {
        std::vector<Edge> edges;
        Cost horizon;  // a tour that costs less uses no other edge
    };
    // The edges of tours under `cutoff`, or the `most` likeliest of them.
    Selection select(Cost cutoff, std::size_t most) const;

    // The same arcs for the dynamic program.
    ArcBounds arcBounds(Cost cutoff) const;

    const Model& model() const { return model_; }
    const Cutting& cutting() const { return cutting_; }
    Cost bound() const { return bound_; }

private:
    void survey(std::vector<std::pair<int, int>>& edges);
    int addColumn(int u, int v);
    Priced price();

    const Problem& problem_;
    Model model_;
    Cutting cutting_;
    SpanningTreeCuts treeCuts_;
    std::vector<Ints> neighbours_;  // in the LP, for the higher node of each edge
    Cost bound_ = 0;
    std::optional<Duals> duals_;  // the best so far
    Fixed total_ = 0;             // what they prove
};
