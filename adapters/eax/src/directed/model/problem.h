// The problem as the searches see it: a weight for each arc, and the rules that weights cannot express.
//
// An arc's weight is its cost, less the potentials of its ends, less the price of each clause that the arc
// alone fulfils, plus a toll for each border of a cluster that it crosses. On every valid tour, the weights
// and the prices of the other clauses add up to the objective, less a constant.
#pragma once

#include "core/control.h"
#include "directed/model/matrix.h"
#include "directed/model/precedence.h"
#include "directed/model/windows.h"

namespace directed {

struct Problem {
    Tree tree;
    Matrix weights;  // the costs, until `weigh`
    bool hasDepot;   // tours then begin at stop 0
    Precedence precedence;
    std::vector<Clause> clauses;  // after `weigh`, those that are not in the weights
    std::optional<Windows> windows = {};
    std::vector<Clause> hardInWeights = {};  // these are checked too, since `hardPrice` is finite
    Cost hardPrice = 0;      // stands for a hard clause in the weights, and outweighs any few arcs
    Cost toll = 0;           // for crossing one border; it outweighs any move
    Cost offset = 0;         // the objective is a score's value plus this
    Cost floor = 0;          // no tour has a lower value
    bool symmetric = false;  // whether the weights are, apart from the arcs of stop 0

    double costOfTime = 1;  // about what a tick of travel costs

    // What `weigh` has done to the costs, apart from the bonuses.
    std::vector<Cost> rowPotentials = {};
    std::vector<Cost> columnPotentials = {};
    Cost allTolls = 0;  // `toll`, and the small tolls that keep the potentials sensible

    // Turns the costs into weights. Call it once, before any search.
    void weigh(const Control& control);

    int size() const { return weights.size(); }
    Cost weight(Stop from, Stop to) const { return weights[from][to]; }
    int crossings(Stop from, Stop to) const { return tree.exits(from, to) + tree.exits(to, from); }
    Cost tollOf(Stop from, Stop to) const { return toll * crossings(from, to); }

    // The arc's cost less its bonuses, without potentials or tolls.
    Cost plainWeight(Stop from, Stop to) const {
        return weight(from, to) + rowPotentials[from] + columnPotentials[to] - allTolls * crossings(from, to);
    }

    // Whether the worth of an arc depends on the rest of the tour.
    bool hasRulesBeyondArcs() const { return precedence.binds() || !clauses.empty() || windows; }
    bool hasRules() const { return hasRulesBeyondArcs() || !hardInWeights.empty(); }

    // What the clauses add to the score of a tour.
    template <typename View>
    Score clausePenalty(const View& tour) const {
        const Score score = penalty(clauses, tour);
        return {score.broken + penalty(hardInWeights, tour).broken, score.value};
    }

    // The same for the clauses and the windows together.
    template <typename View>
    Score rulePenalty(const View& tour) const {
        return clausePenalty(tour) + (windows ? windows->charge(windows->lateness(tour)) : Score{});
    }

    // Works the score out from scratch. It is kWorst if the tour splits a cluster or leaves the precedence.
    Score score(const Order& tour) const;
};

struct Tour {
    Order order;
    Score score = kWorst;
};

}  // namespace directed
