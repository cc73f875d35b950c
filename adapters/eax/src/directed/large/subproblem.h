// A long tour, cut at a few hundred arcs, as a problem of its own with a small table.
//
// Each stretch between two cuts becomes one stop, which is entered at the stretch's beginning and left at its
// end. If the stretch may as well be driven backwards, it becomes a cluster of its two ends instead. The
// clusters that were cut open stay clusters, and the rules become rules on stretches. So any valid tour of
// the subproblem is a valid tour of the whole, and better by as much.
#pragma once

#include "directed/model/problem.h"
#include "directed/model/sequence.h"

namespace directed {

// What subproblems need to know of the whole problem, which need not have a table of costs.
struct Whole {
    const Tree* tree = nullptr;
    bool hasDepot = false;
    bool symmetric = false;  // whether the costs are, apart from the arcs of the depot
    bool bred = false;       // whether its subproblems suit crossover better than annealing
    std::vector<Clause> clauses;
    Precedence ranking;  // the priority rule, if there is one
    std::function<Cost(Stop, Stop)> cost;
    std::function<Score(const Order&)> score;
};

// It refers to the problem, which must be weighed and have no windows.
Whole wholeOf(const Problem& problem);

// The same tour, beginning with the depot or else where an outermost group does.
Order fromOutermostBorder(const Whole& whole, Order tour);

// The arcs at which a tour is cut, each named by the place that it leads to. Whenever an arc inside a cluster
// is cut, so are the arcs into and out of that cluster.
class Cuts {
public:
    // The tour must keep the clusters, and come from fromOutermostBorder().
    Cuts(const Whole& whole, const Order& tour);

    void cutBefore(int place);
    void cutAround(int node);

    const Sequence& tour() const { return tour_; }
    int size() const { return size_; }
    bool isCutBefore(int place) const { return cut_[place]; }
    bool isOpen(int node) const { return open_[node]; }

private:
    const Tree& tree_;
    Sequence tour_;
    std::vector<int> firstPlaces_;  // of each node
    std::vector<char> cut_;
    std::vector<char> open_;  // whether a cut lies inside each node
    int size_ = 0;
};

class Subproblem {
public:
    // Both must outlive it.
    Subproblem(const Whole& whole, const Cuts& cuts);

    Problem& problem() { return *problem_; }  // not yet weighed
    Order present() const;                    // the tour that it was cut from, as one of problem()
    Order widened(const Order& tour) const;   // a tour of problem(), as one of the whole

private:
    struct Stretch {
        int first, last;  // its places in the whole tour
        bool reversible;
        int lowestRank = 0;
        int highestRank = 0;
        Stop head = kNone;  // its first stop in the subproblem, before the tree renumbers it
        int node = kNone;   // that stop, or the cluster of both
    };

    void findStretches();
    void fixDirections();
    Tree buildTree();
    void fillCosts();
    void translateRules();
    int stretchOf(Group group) const;
    bool isSettled(const Link& link) const;
    int nodeOf(Group group) const;

    const Whole& whole_;
    const Cuts& cuts_;
    const Sequence& tour_;
    std::vector<Stretch> stretches_;
    std::vector<int> stretchAt_;  // for each place of the whole tour
    std::vector<int> owners_;     // the stretch of each stop of the subproblem
    std::vector<int> numbers_;    // for each open cluster of the whole, its node in the subproblem
    std::optional<Problem> problem_;
};

}  // namespace directed
