// The summary of any segment of a tour, in either direction, as the join of two that are kept.
//
// This is a disjoint sparse table. Each place is the middle of one block, whose length is twice the place's
// lowest set bit. Any segment spans the middle of exactly one block that holds it. The table keeps summaries
// from each middle outwards, and fills them in only as far as they are asked for.
#pragma once

#include <array>

#include "directed/model/sequence.h"
#include "directed/model/windows.h"

namespace directed {

class Segments {
public:
    Segments(const Windows& windows, const Sequence& tour);

    // The time warp of the tour, as it is or as it would be after a move.
    Time warp() { return between(0, tour_.size(), false).warp; }
    Time warpAfter(const Move& move);

    // Call this when the stops at these places, both included, have changed.
    void forget(int first, int last);

private:
    struct Table {
        std::vector<Segment> summaries;  // by level, and then by the place that is farther from the middle
        std::vector<int> left;           // for each middle, the first place whose summary is known
        std::vector<int> right;          // and the one after the last
    };

    Segment at(int place) const {
        return place == 0 ? Windows::departure() : windows_.visit(tour_.at(place));
    }
    Segment between(int first, int last, bool reversed);

    const Windows& windows_;
    const Sequence& tour_;
    int places_;                   // the return counts as one
    std::array<Table, 2> tables_;  // forwards and reversed
};

}  // namespace directed
