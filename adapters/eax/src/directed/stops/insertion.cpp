#include "directed/stops/insertion.h"

#include <numeric>

namespace directed {

namespace {

// One better gap in so many is passed over, so that the same stops can be put back in another way.
constexpr int kBlinkOneIn = 50;

// The gaps after the last stop that must come earlier, and before the first that must come later.
template <typename Precedes>
std::pair<int, int> gapsBetween(const Order& stops, Stop stop, Precedes precedes) {
    int last = 1;
    while (last < count(stops) - 1 && !precedes(stop, stops[last])) ++last;
    int first = last - 1;
    while (first > 0 && !precedes(stops[first], stop)) --first;
    return {first, last};
}

}  // namespace

Insertion::Insertion(const Problem& problem) : problem_(problem) {
    const Tree& tree = problem.tree;
    for (const Clause& clause : problem.clauses)
        for (const Link& link : clause.links) {
            if (link.adjacent) continue;
            softPrecedences_.resize(tree.root());
            const Cost price = clause.hard() ? problem.hardPrice : clause.price;
            softPrecedences_[tree.nodeOf(link.a)].push_back({link.b, true, price, count(clause.links)});
            softPrecedences_[tree.nodeOf(link.b)].push_back({link.a, false, price, count(clause.links)});
        }
}

void Insertion::begin(const Order& stops) {
    assert(count(stops) >= 2);
    stops_ = stops;
    arcs_.resize(stops.size() - 1);
    for (int gap = 0; gap < count(arcs_); ++gap) arcs_[gap] = problem_.weight(stops[gap], stops[gap + 1]);
}

std::pair<int, int> Insertion::allowedGaps(Stop stop) const {
    const Precedence& precedence = problem_.precedence;
    if (!precedence.binds()) return {0, count(arcs_)};
    if (precedence.linked())
        return gapsBetween(stops_, stop, [&](Stop a, Stop b) { return precedence.precedes(a, b); });
    const int* ranks = precedence.ranks().data();
    const int relax = precedence.relax();
    return gapsBetween(stops_, stop, [=](Stop a, Stop b) { return ranks[a] + relax < ranks[b]; });
}

// Fills `prices_`, and returns whether any price applies. Any one link satisfies a clause, so each link
// counts only some of the time.
bool Insertion::priceGaps(Stop stop, Random& random) {
    if (softPrecedences_.empty()) return false;
    prices_.clear();
    for (int node = stop; node != problem_.tree.root(); node = problem_.tree.parent(node))
        for (const SoftPrecedence& link : softPrecedences_[node]) {
            if (random.below(link.ways) != 0) continue;
            const auto other = std::find_if(stops_.begin(), stops_.end(),
                                            [&](Stop placed) { return link.other.holds(placed); });
            prices_.resize(stops_.size() + 1);
            prices_[other - stops_.begin()] += link.earlier ? link.price : -link.price;
        }
    std::partial_sum(prices_.begin(), prices_.end(), prices_.begin());
    // The prices must not outweigh a toll, or they would split a cluster.
    if (problem_.toll > 0 && !prices_.empty()) {
        const Cost least = *std::min_element(prices_.begin(), prices_.end());
        for (Cost& price : prices_) price = std::min(price - least, problem_.toll / 4);
    }
    return !prices_.empty();
}

void Insertion::insert(Stop stop, Random& random) {
    const auto [first, last] = allowedGaps(stop);
    assert(first < last);
    const bool priced = priceGaps(stop, random);
    const Cost* out = problem_.weights[stop];
    const bool mirrored = problem_.symmetric && stop != 0;  // a row is read faster than a column
    int best = first;
    Cost least = kInfinite;
    for (int gap = first; gap < last; ++gap) {
        const Stop from = stops_[gap];
        Cost added = (mirrored && from != 0 ? out[from] : problem_.weight(from, stop)) +
                     out[stops_[gap + 1]] - arcs_[gap];
        if (priced) added += prices_[gap];
        if (added >= least) continue;
        const bool needed = gap == first || (problem_.toll > 0 && least - added > problem_.toll / 2);
        if (!needed && random.below(kBlinkOneIn) == 0) continue;
        least = added;
        best = gap;
    }
    arcs_[best] = problem_.weight(stops_[best], stop);
    arcs_.insert(arcs_.begin() + best + 1, out[stops_[best + 1]]);
    stops_.insert(stops_.begin() + best + 1, stop);
}

Order randomInsertionTour(const Problem& problem, Random& random, const Control& control) {
    Order waiting(problem.size() - 1);
    std::iota(waiting.begin(), waiting.end(), 1);
    random.shuffle(waiting);
    Insertion insertion(problem);
    insertion.begin({0, 0});
    for (Stop stop : waiting) {
        if (control.halted()) return {};
        insertion.insert(stop, random);
    }
    return {insertion.stops().begin(), insertion.stops().end() - 1};
}

}  // namespace directed
