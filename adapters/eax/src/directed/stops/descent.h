// Local search around the stops that were woken. It swaps two neighbouring pieces (the 3-opt move that
// reverses nothing, which includes Or-opt) or reverses one piece (2-opt), and takes the first move that
// gains.
#pragma once

#include "directed/model/neighbours.h"
#include "directed/stops/route.h"

namespace directed {

class Descent {
public:
    Descent(const Problem& problem, const Neighbours& neighbours, Route& route)
        : problem_(problem), neighbours_(neighbours), route_(route), queued_(problem.size()) {}

    void wake(Stop stop) {
        if (queued_[stop]) return;
        queued_[stop] = true;
        queue_.push_back(stop);
    }
    void wakeAll();
    // Makes the move, and wakes the stops at its cuts.
    void apply(const Move& move);
    // Improves the route until no stop is awake, or until `control` is halted.
    void run(const Control* control = nullptr);

private:
    bool swapPieces(Stop stop);
    bool reversePiece(Stop stop);
    bool attempt(const Move& move, Cost change);

    const Problem& problem_;
    const Neighbours& neighbours_;
    Route& route_;
    std::vector<char> queued_;
    std::vector<Stop> queue_;
    std::optional<Score> penalty_;  // of the route's clauses, if it is known
};

}  // namespace directed
