// The rules on the order of stops and clusters, and what a tour pays for those that it breaks. A rule is a
// clause: a list of links, of which one must hold.
#pragma once

#include <algorithm>
#include <tuple>

#include "directed/model/tree.h"

namespace directed {

// What a search minimises. One broken hard clause outweighs any lateness, and that outweighs any value.
struct Score {
    int broken = 0;  // how many hard clauses do not hold
    Cost value = 0;  // the weights of the arcs, and the prices paid for clauses and lateness
    Cost late = 0;   // the lateness under hard windows

    bool feasible() const { return broken == 0 && late == 0; }
    bool operator<(Score other) const {
        return std::tie(broken, late, value) < std::tie(other.broken, other.late, other.value);
    }
    bool operator==(Score other) const { return !(*this < other) && !(other < *this); }
    Score operator+(Cost more) const { return {broken, value + more, late}; }
    Score operator+(Score more) const { return {broken + more.broken, value + more.value, late + more.late}; }
};

constexpr Score kWorst{std::numeric_limits<int>::max(), kInfinite};
constexpr Cost kHard = -1;  // the price of a clause that must hold

struct Link {
    bool adjacent;  // "a then b"; else "a before b"
    Group a, b;
};

struct Clause {
    std::vector<Link> links;  // it holds when one of these does
    Cost price;

    bool hard() const { return price == kHard; }
};

// A view is a tour with unbroken clusters: `at` gives the stop at a place, up to the first again at `size()`,
// and `place` is its inverse.
template <typename View>
bool holds(const Link& link, const View& tour) {
    int place = tour.place(link.a.begin);
    if (!link.adjacent) return place < tour.place(link.b.begin);
    while (link.a.holds(tour.at(++place)))
        if (place == tour.size()) place = 0;
    return link.b.holds(tour.at(place));
}

template <typename View>
bool holds(const Clause& clause, const View& tour) {
    for (const Link& link : clause.links)
        if (holds(link, tour)) return true;
    return false;
}

template <typename View>
Score penalty(const std::vector<Clause>& clauses, const View& tour) {
    Score score;
    for (const Clause& clause : clauses) {
        if (holds(clause, tour)) continue;
        if (clause.hard())
            ++score.broken;
        else
            score.value += clause.price;
    }
    return score;
}

}  // namespace directed
