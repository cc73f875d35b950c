// Works out what a set of dual values proves: a tour costs at least `constant()` plus the reduced costs of
// its columns. The sums are exact, so the bound is true whether or not the values are optimal.
#pragma once

#include "model/model.h"

// Sums the dual values of many sets for an edge. A set charges one amount for each end of the edge that it
// holds, and another if it holds both.
class Charges {
public:
    explicit Charges(int nodes) : ends_(nodes + 1) {}

    // `set` must outlive this.
    void add(const NodeSet& set, Fixed eachEnd, Fixed both);
    void finish();

    // Gives the charges of edges whose higher ends come in ascending order.
    class Sweep {
    public:
        explicit Sweep(const Charges& charges)
            : charges_(charges), differences_(charges.ends_.size()), tree_(charges.ends_.size() + 1) {}

        Fixed at(int u, int v);
        // Those from u to each node below `end`. A sweep is used in only one of the two ways.
        void row(int u, int end, std::vector<Fixed>& found);

    private:
        template <class Add>
        void advance(int u, Add add);

        const Charges& charges_;
        std::vector<Fixed> differences_, tree_;  // from node to node, and a Fenwick tree of them
        int next_ = 0;
        int last_ = -1;  // the lower end of the last edge
        Fixed sum_ = 0;  // of the differences up to it
    };

private:
    struct Event {
        int node;  // where the set begins or ends
        const NodeSet* set;
        Fixed change;
    };

    std::vector<Fixed> ends_;
    std::vector<Event> events_;
};

class Duals {
public:
    // One value for each node's row, and one for each of `rows`, with the sign that its limits allow.
    Duals(const Model& model, std::vector<Fixed> nodes, Cuts rows, const std::vector<Fixed>& values);

    Fixed constant() const { return constant_; }

    // `columns` are in ascending order.
    std::vector<Fixed> reducedCosts(const Ints& columns) const;

    // Calls visit(u, v, reduced cost) for every edge of the model's problem. No cluster may be closed.
    template <class Visit>
    void forEachEdge(Visit visit) const {
        assert(model_->closed.empty());
        const Problem& problem = *model_->problem;
        Charges::Sweep sweep(ends_);
        std::vector<Fixed> charges(problem.n);
        for (int from = 0; from < problem.n; ++from) {
            const int u = model_->leaving(from);
            const int end = problem.directed ? problem.n : from;
            sweep.row(u, end, charges);
            for (int v = 0; v < end; ++v)
                if (const Cost cost = v == from ? 0 : problem.cost(from, v); cost != kBarred)
                    visit(u, v, toFixed(cost) - nodes_[u] - nodes_[v] - charges[v]);
        }
    }

private:
    const Model* model_;
    Cuts rows_;
    Fixed constant_ = 0;
    std::vector<Fixed> nodes_, extras_;
    Charges ends_, steps_;  // what is charged by a column's ends, and what along its path
};
