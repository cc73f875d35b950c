// Cheapest insertion. It puts a stop into a part of a tour where it adds least weight, and keeps the clusters
// and the precedence. Such a place always exists, since the precedence is transitive and tolls outweigh all
// else.
#pragma once

#include "core/random.h"
#include "directed/model/neighbours.h"
#include "directed/stops/route.h"
#include "directed/stops/timetable.h"

namespace directed {

class Insertion {
public:
    explicit Insertion(const Problem& problem);
    Insertion(const Insertion&) = delete;  // its timetable refers to its stops

    // Sets the stops to insert among. The first and the last of them stay at the ends. They are a whole tour,
    // or what is left of the route's span.
    void begin(const Order& stops);
    void begin(const Order& stops, const Route& route, const Neighbours& neighbours);

    void insert(Stop stop, Random& random);
    // Puts in a pickup and its delivery, at the two places that together add least. It needs takesPairs().
    void insertPair(Stop pickup, Stop delivery, Random& random);
    // Puts in these stops in their order, and clears their marks in `isOut`. It gives up if `control` is
    // halted.
    void insertAll(const Order& stops, std::vector<char>& isOut, Random& random,
                   const Control* control = nullptr);

    bool takesPairs() const { return !timetable_ && softPrecedences_.empty(); }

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
    Cost weightInto(Stop from, Stop stop) const;
    Cost addedWeight(Stop stop, int gap) const;
    int lightestGap(Stop stop, int first, int last, bool priced, Random& random) const;
    int bestGapInTime(Stop stop, int first, int last, bool priced, Random& random);
    void listGaps(Stop pickup, Stop delivery);
    void setStops(const Order& stops);
    void put(Stop stop, int gap);

    const Problem& problem_;
    // For each node of the tree. It is empty if no node has any.
    std::vector<std::vector<SoftPrecedence>> softPrecedences_;
    Order stops_;
    std::vector<Cost> arcs_;              // the weight from each place to the next
    std::vector<Cost> prices_;            // what the soft precedences charge for the gap after each place
    std::vector<Cost> added_;             // the weight that the stop at hand adds in each gap
    std::optional<Timetable> timetable_;  // if there are windows
    double lateWeight_ = 0;

    // In a long tour, a pair tries only the gaps beside its neighbours and those where stops were taken out.
    const Neighbours* neighbours_ = nullptr;  // null if it tries all gaps
    std::vector<int> places_;                 // of each stop, or kNone
    Order wounds_;                            // the stops after which others were taken out
    std::vector<std::uint64_t> marks_;        // a bit for each gap
    std::vector<int> gaps_;                   // to try, ascending
};

// A valid tour, by insertion in random order. Empty if the search was halted.
Order randomInsertionTour(const Problem& problem, Random& random, const Control& control);

}  // namespace directed
