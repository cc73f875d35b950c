// Adjacency lists the clusters that may follow each cluster, and the promising edges to each.
#pragma once

#include "ends/nearness.h"

class Adjacency {
public:
    struct Entry {
        int cluster;
        Pairs links;
    };

    // Which clusters each gets, beside its two neighbours in `visits`.
    enum Reach { AsVisited, Near, All };

    // Only Near reads `near`. The result is incomplete if `control` has halted.
    Adjacency(const Passages& passages, const Nearness& near, const Visits& visits, Reach reach,
              const Control& control);

    const std::vector<Entry>& of(int cluster) const { return lists_[cluster]; }

    // The place of `to` in the list of `from`, or kNone.
    int rank(int from, int to) const { return ranks_[from * lists_.size() + to]; }

    const Pairs& links(int from, int to) const {
        assert(rank(from, to) != kNone);
        return lists_[from][rank(from, to)].links;
    }

    // How much a typical edge between clusters costs, without any part that all share. Only for Near.
    double scale() const { return scale_; }

private:
    void join(const Passages& passages, int a, int b);

    std::vector<std::vector<Entry>> lists_;
    std::vector<std::int16_t> ranks_;
    double scale_ = 0;
};
