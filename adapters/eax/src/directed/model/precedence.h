// The partial order in which the stops must be served. It comes from the hard "before" clauses, from hard
// windows, or from the ranks of the priority rule. No search ever makes a tour that leaves it.
#pragma once

#include "directed/model/clauses.h"

namespace directed {

class Precedence {
public:
    Precedence() = default;
    Precedence(std::vector<int> ranks, int relax) : ranks_(std::move(ranks)), relax_(relax) {}

    // Removes the hard "before" clauses from `clauses`. If they form a cycle, it removes none and stays
    // empty.
    // `implied` are further pairs of stops, which count if they form no cycle either.
    Precedence(const Tree& tree, std::vector<Clause>& clauses,
               const std::vector<std::pair<Stop, Stop>>& implied = {});

    bool ranked() const { return !ranks_.empty(); }
    bool linked() const { return !later_.empty(); }
    bool binds() const { return ranked() || linked(); }
    const std::vector<int>& ranks() const { return ranks_; }
    int relax() const { return relax_; }

    // Whether `a` must come before `b`, directly or through other stops.
    bool precedes(Stop a, Stop b) const {
        if (ranked()) return ranks_[a] + relax_ < ranks_[b];
        return linked() && (later_[a][b / 64] >> b % 64 & 1);
    }

    // The direct successors in the order. A cluster is never split, so its first stop stands for it.
    const std::vector<Stop>& followers(Stop stop) const { return followers_[stop]; }

    // The other stop of a pickup and its delivery: two stops of which the order says nothing else. Else
    // kNone.
    Stop partner(Stop stop) const { return partners_.empty() ? kNone : partners_[stop]; }

    bool hasPairs() const { return !partners_.empty(); }

    bool keeps(const Order& tour) const;

private:
    void findPartners(const Tree& tree, const std::vector<std::vector<int>>& after);

    std::vector<int> ranks_;
    int relax_ = 0;
    std::vector<std::vector<std::uint64_t>> later_;  // for each stop, a bit for all that must come after it
    std::vector<std::vector<Stop>> followers_;
    std::vector<Stop> partners_;
};

}  // namespace directed
