// LinKernighan is local search by chains of sequential 3-opt moves, which include 2-opt and Or-opt.
#pragma once

#include "core/control.h"
#include "core/neighbours.h"
#include "core/random.h"
#include "local/tour.h"

class LinKernighan {
public:
    // `depth` is the most 3-opt moves in one chain.
    LinKernighan(const Problem& problem, const Neighbours& neighbours, const Control& control, int depth);

    // Starts afresh from this tour and takes it to a local optimum.
    void optimise(const Order& order, Random& random);

    // Marks a stop whose edges have changed, for the next descend().
    void wake(Stop stop) {
        if (!std::exchange(awake_[stop], true)) queue_.push_back(stop);
    }

    // Improves around the marked stops until nothing is gained, and returns the gain.
    Cost descend();

    bool isPinned(Stop a, Stop b) const { return isSameEdge(pinned.first, pinned.second, a, b); }

    Tour tour;
    std::pair<Stop, Stop> pinned{kNone, kNone};  // an edge that no move removes
    std::vector<Stop> visited;                   // by the last descend(), with repeats

private:
    // The stops are named as in Tour::exchange.
    struct Move {
        Stop t3 = kNone, t4 = kNone, t5 = kNone, t6 = kNone;
        Cost gain = 0;  // without the closing edge, unless `closes`
        bool closes = false;
    };

    static bool isSameEdge(Stop a, Stop b, Stop c, Stop d) {
        return ((a == c) & (b == d)) | ((a == d) & (b == c));
    }

    Cost chain(Stop t1, Stop t2);
    template <bool kMustClose>
    Move bestMove(Stop t1, Stop t2, Cost gain) const;
    bool mustStay(Stop a, Stop b) const;

    const Problem& problem_;
    const Neighbours& neighbours_;
    const Control& control_;
    int depth_;
    std::vector<char> awake_;                   // whether each stop waits in the queue
    std::vector<Stop> queue_;                   // the stops around which a move may gain
    std::vector<std::pair<Stop, Stop>> added_;  // by the current chain, which may not remove them again
};
