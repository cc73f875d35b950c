#include "directed/stops/insertion.h"

#include <numeric>

namespace directed {

namespace {

// One better gap in so many is passed over, so that the same stops can be put back in another way.
constexpr int kBlinkOneIn = 50;

// With more gaps than this, it is quicker to pick the promising ones for a pair than to try them all.
constexpr int kMostGapsTried = 120;

// In a new tour, a tick of time warp weighs as much as so many ticks of travel.
constexpr double kFirstLateWeight = 10;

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
    if (problem.windows) timetable_.emplace(*problem.windows, stops_);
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
    setStops(stops);
    if (!timetable_) return;
    timetable_->begin();
    const Windows& windows = *problem_.windows;
    lateWeight_ =
        windows.hard() ? kFirstLateWeight * problem_.costOfTime : static_cast<double>(windows.price);
}

void Insertion::begin(const Order& stops, const Route& route, const Neighbours& neighbours) {
    setStops(stops);
    if (problem_.precedence.hasPairs() && takesPairs() && count(arcs_) > kMostGapsTried) {
        neighbours_ = &neighbours;
        places_.assign(problem_.size(), kNone);
        wounds_.clear();
        for (int gap = 0; gap < count(arcs_); ++gap) {
            places_[stops[gap]] = gap;
            if (route.sequence().at(route.sequence().place(stops[gap]) + 1) != stops[gap + 1])
                wounds_.push_back(stops[gap]);
        }
    }
    if (timetable_) timetable_->begin(route.sequence(), route.span().first, route.span().last);
    lateWeight_ = route.lateWeight();
}

void Insertion::setStops(const Order& stops) {
    assert(count(stops) >= 2);
    stops_ = stops;
    neighbours_ = nullptr;
    arcs_.resize(stops.size() - 1);
    for (int gap = 0; gap < count(arcs_); ++gap) arcs_[gap] = problem_.weight(stops[gap], stops[gap + 1]);
}

std::pair<int, int> Insertion::allowedGaps(Stop stop) const {
    const Precedence& precedence = problem_.precedence;
    if (!precedence.binds()) return {0, count(arcs_)};
    if (const Stop partner = precedence.partner(stop); partner != kNone) {
        const int place = static_cast<int>(std::find(stops_.begin(), stops_.end(), partner) - stops_.begin());
        if (place == count(stops_)) return {0, count(arcs_)};
        return precedence.precedes(stop, partner) ? std::pair{0, place} : std::pair{place, count(arcs_)};
    }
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

// A row of the table is read faster than a column.
inline Cost Insertion::weightInto(Stop from, Stop stop) const {
    return problem_.symmetric && stop != 0 && from != 0 ? problem_.weight(stop, from)
                                                        : problem_.weight(from, stop);
}

inline Cost Insertion::addedWeight(Stop stop, int gap) const {
    return weightInto(stops_[gap], stop) + problem_.weight(stop, stops_[gap + 1]) - arcs_[gap];
}

int Insertion::lightestGap(Stop stop, int first, int last, bool priced, Random& random) const {
    // This is addedWeight(), with all that does not change taken out of the search's hottest loop.
    const Stop* stops = stops_.data();
    const Cost* arcs = arcs_.data();
    const Cost* out = problem_.weights[stop];
    const bool mirrored = problem_.symmetric && stop != 0;
    int best = first;
    Cost least = kInfinite;
    for (int gap = first; gap < last; ++gap) {
        const Stop from = stops[gap];
        Cost added = (mirrored && from != 0 ? out[from] : problem_.weight(from, stop)) + out[stops[gap + 1]] -
                     arcs[gap];
        if (priced) added += prices_[gap];
        if (added >= least) continue;
        const bool needed = gap == first || (problem_.toll > 0 && least - added > problem_.toll / 2);
        if (!needed && random.below(kBlinkOneIn) == 0) continue;
        least = added;
        best = gap;
    }
    return best;
}

// Lateness can outweigh a toll, so the gaps that would split a cluster are left out first. Late gaps delay
// the fewest stops, so they come first and bound the work for the others.
int Insertion::bestGapInTime(Stop stop, int first, int last, bool priced, Random& random) {
    added_.resize(arcs_.size());
    Cost lightest = kInfinite;
    for (int gap = first; gap < last; ++gap) {
        added_[gap] = addedWeight(stop, gap);
        lightest = std::min(lightest, added_[gap]);
    }
    int best = kNone;
    double least = HUGE_VAL;
    for (int gap = last - 1; gap >= first; --gap) {
        if (problem_.toll > 0 && added_[gap] - lightest > problem_.toll) continue;
        double added = static_cast<double>(added_[gap] - lightest + (priced ? prices_[gap] : 0));
        if (added >= least) continue;
        added +=
            lateWeight_ * static_cast<double>(timetable_->delay(stop, gap, (least - added) / lateWeight_));
        if (added >= least || (best != kNone && random.below(kBlinkOneIn) == 0)) continue;
        least = added;
        best = gap;
    }
    return best;
}

void Insertion::put(Stop stop, int gap) {
    arcs_[gap] = problem_.weight(stops_[gap], stop);
    arcs_.insert(arcs_.begin() + gap + 1, problem_.weight(stop, stops_[gap + 1]));
    stops_.insert(stops_.begin() + gap + 1, stop);
    if (timetable_) timetable_->inserted(gap + 1);
    if (!neighbours_) return;
    for (int& place : places_) place += place > gap;
    places_[stop] = gap + 1;
}

void Insertion::insert(Stop stop, Random& random) {
    const auto [first, last] = allowedGaps(stop);
    assert(first < last);
    const bool priced = priceGaps(stop, random);
    put(stop, timetable_ ? bestGapInTime(stop, first, last, priced, random)
                         : lightestGap(stop, first, last, priced, random));
}

void Insertion::listGaps(Stop pickup, Stop delivery) {
    if (!neighbours_) {
        gaps_.resize(arcs_.size());
        std::iota(gaps_.begin(), gaps_.end(), 0);
        return;
    }
    marks_.assign(arcs_.size() / 64 + 1, 0);
    const auto mark = [&](int gap) {
        if (gap >= 0) marks_[gap / 64] |= std::uint64_t{1} << gap % 64;
    };
    mark(0);
    for (Stop stop : wounds_) mark(places_[stop]);
    for (const Stop stop : {pickup, delivery})
        for (const Neighbour& near : (*neighbours_)[stop]) {
            mark(places_[near.stop]);
            mark(places_[near.stop] - 1);
        }
    gaps_.clear();
    for (int word = 0; word < count(marks_); ++word)
        for (std::uint64_t bits = marks_[word]; bits != 0; bits &= bits - 1)
            gaps_.push_back(64 * word + __builtin_ctzll(bits));
}

// One pass finds both places, by remembering the lightest gap for the pickup so far.
void Insertion::insertPair(Stop pickup, Stop delivery, Random& random) {
    assert(takesPairs() && problem_.precedence.partner(pickup) == delivery);
    const Cost between = problem_.weight(pickup, delivery);
    const Cost* afterPickup = problem_.weights[pickup];
    const Cost* afterDelivery = problem_.weights[delivery];
    Cost lightestPickup = kInfinite / 2;
    int pickupGap = 0;
    Cost least = kInfinite;
    std::pair<int, int> best;
    listGaps(pickup, delivery);
    for (const int gap : gaps_) {
        const Stop from = stops_[gap];
        const Stop to = stops_[gap + 1];
        const Cost toPickup = weightInto(from, pickup) - arcs_[gap];
        const Cost together = toPickup + between + afterDelivery[to];
        const Cost apart = lightestPickup + weightInto(from, delivery) + afterDelivery[to] - arcs_[gap];
        if (std::min(together, apart) < least && (gap == 0 || random.below(kBlinkOneIn) != 0)) {
            least = std::min(together, apart);
            best = {together < apart ? gap : pickupGap, gap};
        }
        if (toPickup + afterPickup[to] < lightestPickup) {
            lightestPickup = toPickup + afterPickup[to];
            pickupGap = gap;
        }
    }
    put(delivery, best.second);
    put(pickup, best.first);
}

void Insertion::insertAll(const Order& stops, std::vector<char>& isOut, Random& random,
                          const Control* control) {
    const Precedence& precedence = problem_.precedence;
    for (Stop stop : stops) {
        if (control && control->halted()) return;
        if (!std::exchange(isOut[stop], false)) continue;
        const Stop partner = precedence.partner(stop);
        if (partner == kNone || !takesPairs() || !std::exchange(isOut[partner], false))
            insert(stop, random);
        else if (precedence.precedes(stop, partner))
            insertPair(stop, partner, random);
        else
            insertPair(partner, stop, random);
    }
}

Order randomInsertionTour(const Problem& problem, Random& random, const Control& control) {
    Order waiting(problem.size() - 1);
    std::iota(waiting.begin(), waiting.end(), 1);
    random.shuffle(waiting);
    Insertion insertion(problem);
    insertion.begin({0, 0});
    std::vector<char> isOut(problem.size(), true);
    insertion.insertAll(waiting, isOut, random, &control);
    if (count(insertion.stops()) <= problem.size()) return {};
    return {insertion.stops().begin(), insertion.stops().end() - 1};
}

}  // namespace directed
