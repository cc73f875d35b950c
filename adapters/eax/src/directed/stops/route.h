// A valid tour that is being changed. It keeps its weight up to date, prices and checks moves, and can take
// back all changes since the last commit.
#pragma once

#include "directed/model/problem.h"
#include "directed/stops/segments.h"

namespace directed {

// The stops at these two places stay, and only those between them move.
struct Span {
    int first, last;
};

class Route {
public:
    Route(const Problem& problem, const Order& order, Span span);
    Route(const Route&) = delete;  // its summaries refer to its sequence

    const Sequence& sequence() const { return sequence_; }
    Span span() const { return span_; }
    bool movable(Stop stop) const {
        return span_.first < sequence_.place(stop) && sequence_.place(stop) < span_.last;
    }
    bool changed() const { return changed_.first <= changed_.last; }
    Span changes() const { return changed_; }
    Score score() const { return problem_.rulePenalty(sequence_) + weight_; }

    // The search may miss hard windows on its way, at a weight for each tick of time warp. If lateness has a
    // price, the weight is that price.
    double lateWeight() const { return lateWeight_; }
    void setLateWeight(double weight) { lateWeight_ = weight; }
    Time warp() { return segments_ ? segments_->warp() : 0; }
    Cost weighed(Time ticks) const;
    // What the search counts for being late, now or after a move. The latter may give up at `enough`.
    Cost lateCost();
    Cost lateCostAfter(const Move& move, Cost enough);
    // The score with that cost in the place of hard windows.
    Score relaxedScore() { return problem_.clausePenalty(sequence_) + (weight_ + lateCost()); }

    // By how much the move would change the weight.
    Cost change(const Move& move);
    // Whether the move stays in the span, and keeps the clusters and the precedence.
    bool allows(const Move& move) const;

    void apply(const Move& move);
    // Puts these stops in the span, its ends included.
    void rewrite(const Order& stops);

    void commit();
    void undo();

private:
    Cost flipChange(int first, int last);
    bool keepsRanks(const Move& move) const;
    bool keepsFollowers(const Move& move) const;
    void touch(int first, int last);
    void forget(int first, int last);

    const Problem& problem_;
    Span span_;
    Sequence sequence_;
    Cost weight_ = 0;
    Order committed_;
    Cost committedWeight_;
    Span changed_;                       // the places that may differ from `committed_`, both included
    std::vector<Cost> reversalChanges_;  // what the arcs up to each place weigh more when taken backwards
    int reversalsKnown_;                 // up to this place
    std::optional<Segments> segments_;   // if there are windows
    double lateWeight_ = 0;
    Time lateTicks_ = kNone;  // what lateCost() counts, if it is known
};

}  // namespace directed
