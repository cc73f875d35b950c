// Offspring applies a set of AB-cycles to parent A, and merges the subtours that result into one tour. It
// looks only at the edges that change, so its cost hardly depends on the size of the tour.
#pragma once

#include "core/neighbours.h"
#include "genetic/ab_cycles.h"
#include "genetic/pricing.h"

class Offspring {
public:
    Offspring(const Problem& problem, const Neighbours& neighbours);

    // `pricing` is the parent's, if the problem's costs are only estimates. It follows restart() and
    // combine().
    void setParent(const Individual& a, Pricing* pricing);

    // Whether the offspring of these cycles is shorter than the parent; if so, change() describes it.
    bool build(const AbCycles& cycles, const std::vector<int>& chosen);

    // Starts from one offspring of the parent. Others then join it, each if the result is still one tour.
    void restart(const Change& first);
    void combine(const Change& other);

    const Change& change() const { return change_; }

private:
    // Removes (a,b) and (c,d); adds (a,c) and (b,d).
    struct Exchange {
        Stop a = kNone, b = kNone, c = kNone, d = kNone;
        Cost loss = 0;
    };

    // The cheapest few exchanges, of those that cost less than some bar.
    class Shortlist;

    Cost gainBeside(const Change& other);
    int findSubtours();
    bool mergeSmallest();
    bool isInner(Stop stop) const;
    Exchange cheapestExchange() const;
    void listExchanges(Shortlist& shortlist) const;
    void record(std::vector<Edge>& into, std::vector<Edge>& opposite, Edge edge);
    int segmentOf(Stop stop) const;

    const Problem& problem_;
    const Neighbours& neighbours_;
    const Individual* parent_ = nullptr;
    Pricing* pricing_ = nullptr;
    std::vector<Links> links_;  // the parent's, with the current change applied
    Change change_;
    std::vector<int> cuts_;       // segment i of the parent's order ends at position cuts_[i + 1]
    std::vector<int> subtourOf_;  // by segment
    std::vector<int> sizes_;      // by subtour; 0 once it is merged into another
    std::vector<Stop> members_;   // of the subtour that is being merged
    std::vector<char> isMember_;
};
