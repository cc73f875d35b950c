// Improves a comb and checks that it is valid. Every comb and subtour cut of a round passes through here.
// It moves vertices across the boundaries of the sets for as long as that makes the cut more violated.
//
// A comb is valid if each tooth has a *witness* inside the handle and one outside it: a vertex or a whole
// unit that is in no other tooth. A tour that skips all other stops crosses no boundary more often, so it
// does not matter where those lie.
#pragma once

#include <optional>

#include "core/effort.h"
#include "cuts/support.h"

class Tightening {
public:
    Tightening(const Support& support, Effort& effort) : support_(support), effort_(effort) {}

    // The comb's new slack, or nothing if it is not valid.
    std::optional<double> tighten(Comb& comb);

private:
    int partOf(int vertex) const;
    int witnessedBy(int vertex) const;
    bool countWitnesses();
    bool move(int set, int vertex);
    double shorten(int set);

    const Support& support_;
    Effort& effort_;
    Comb* comb_ = nullptr;
    Ints teethAt_, toothSums_;  // for each vertex: how many teeth hold it, and the sum of their numbers
    Ints witnesses_;            // for each half of each tooth
    Ints frontier_, moved_;
    Flags states_;
    Reals gains_;
};
