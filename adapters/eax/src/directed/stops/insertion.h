// Cheapest insertion. It puts a stop into a part of a tour where it adds least weight, and keeps the clusters
// and the precedence. Such a place always exists, since the precedence is transitive and tolls outweigh all
// else.
#pragma once

#include "core/random.h"
#include "directed/model/problem.h"

namespace directed {

class Insertion {
public:
    explicit Insertion(const Problem& problem);

    // Sets the stops to insert among. The first and the last of them stay at the ends.
    void begin(const Order& stops);
    void insert(Stop stop, Random& random);
    const Order& stops() const { return stops_; }

private:
    // A "before" link that is not in the precedence, as one of its two groups sees it.
    struct SoftPrecedence {
        Group other;
        bool earlier;  // the group wants to come before the other
        Cost price;
        int ways;  // how many links the clause has
    };

    std::pair<int, int> allowedGaps(Stop stop) const;
    bool priceGaps(Stop stop, Random& random);

    const Problem& problem_;
    std::vector<std::vector<SoftPrecedence>>
        softPrecedences_;  // of each node of the tree; empty if none has any
    Order stops_;
    std::vector<Cost> arcs_;    // the weight from each place to the next
    std::vector<Cost> prices_;  // what the soft precedences charge for the gap after each place
};

// A valid tour, by insertion in random order. Empty if the search was halted.
Order randomInsertionTour(const Problem& problem, Random& random, const Control& control);

}  // namespace directed
