#include "directed/stops/perturbation.h"

namespace directed {

namespace {

constexpr int kMostStrings = 4;   // taken out at once
constexpr int kShortString = 10;  // the most stops of a usual string
constexpr int kLongString = 30;   // a long string takes more work, but can change the route's outline
constexpr int kLongOneIn = 5;
constexpr int kRepairOneIn = 8;
constexpr int kAloneOneIn = 8;     // so often, pickups and deliveries are taken out without their partners
constexpr int kKickTries = 20;     // to find swaps that the rules allow
constexpr int kLongestPiece = 50;  // of a kick

}  // namespace

void Perturbation::perturb() {
    if (random_.below(kRepairOneIn) == 0 && repairClause()) return;
    // Under windows a swap at random is hopeless, but only a swap can move a large cluster.
    const bool kicks = problem_.toll > 0 || (!problem_.symmetric && !problem_.windows);
    if (kicks && random_.below(2) == 0 && kick()) return;
    ruinAndRecreate();
}

int Perturbation::anyPlace() {
    return route_.span().first + 1 + random_.below(route_.span().last - route_.span().first - 1);
}

void Perturbation::removeString(Stop through, int longest) {
    const Sequence& tour = route_.sequence();
    const int length = 1 + random_.below(longest);
    const int first = tour.place(through) - random_.below(length);
    const int end = std::min(first + length, route_.span().last);
    for (int place = std::max(first, route_.span().first + 1); place < end; ++place) remove(tour.at(place));
}

void Perturbation::remove(Stop stop) {
    if (isOut_[stop]) return;
    isOut_[stop] = true;
    out_.push_back(stop);
}

// Half of the time this is a late stop, if there is one.
Stop Perturbation::pickCentre() {
    const Sequence& tour = route_.sequence();
    Stop centre = tour.at(anyPlace());
    if (route_.lateCost() == 0 || random_.below(2) == 0) return centre;
    Time time = 0;
    int late = 0;
    for (int place = 1; place < route_.span().last; ++place) {
        const Stop stop = tour.at(place);
        time = problem_.windows->begin(tour.at(place - 1), time, stop);
        if (time <= problem_.windows->latest[stop]) continue;
        time = problem_.windows->latest[stop];
        if (route_.movable(stop) && random_.below(++late) == 0) centre = stop;
    }
    return centre;
}

void Perturbation::ruinAndRecreate() {
    const Sequence& tour = route_.sequence();
    const Span span = route_.span();
    int longest = random_.below(kLongOneIn) == 0 ? kLongString : kShortString;
    if (problem_.windows) longest /= 2;  // Many stops are seldom all put back on time.
    const Stop centre = pickCentre();
    out_.clear();
    removeString(centre, longest);
    int strings = random_.below(kMostStrings);
    for (const Neighbour& near : neighbours_[centre])
        if (!isOut_[near.stop] && route_.movable(near.stop) && strings-- > 0)
            removeString(near.stop, longest);

    // A pickup cannot pass its delivery, so the two get far only together.
    if (insertion_.takesPairs() && random_.below(kAloneOneIn) != 0)
        for (int index = count(out_) - 1; index >= 0; --index)
            if (const Stop partner = problem_.precedence.partner(out_[index]);
                partner != kNone && route_.movable(partner))
                remove(partner);

    rest_.clear();
    for (int place = span.first; place <= span.last; ++place)
        if (!isOut_[tour.at(place)]) rest_.push_back(tour.at(place));
    insertion_.begin(rest_, route_, neighbours_);
    random_.shuffle(out_);
    insertion_.insertAll(out_, isOut_, random_);

    const Order& stops = insertion_.stops();
    for (int index = 1; index < count(stops); ++index) {
        const int step = tour.placeEntered(stops[index]) - tour.place(stops[index - 1]);
        if (step == 1 || (step == -1 && problem_.symmetric)) continue;
        descent_.wake(stops[index - 1]);
        descent_.wake(stops[index]);
    }
    route_.rewrite(stops);
}

bool Perturbation::attempt(const Move& move) {
    if (move.i >= move.j || move.j >= move.k || !route_.allows(move)) return false;
    descent_.apply(move);
    return true;
}

// The pieces are siblings in the tree, or runs of them. The second swap keeps the descent from at once taking
// back the first.
bool Perturbation::kick() {
    const Sequence& tour = route_.sequence();
    const Tree& tree = problem_.tree;
    int done = 0;
    for (int tries = 0, j = anyPlace(); tries < kKickTries && done < 2; ++tries) {
        if (done == 0) j = anyPlace();
        const int longest = 1 + random_.below(kLongestPiece);
        const Stop left = tour.at(std::max(j - random_.below(longest), 0));
        const Stop right = tour.at(std::min(j + 1 + random_.below(longest), tour.size() - 1));
        if (left == right) continue;
        const int i = placesOf(tree.apart(left, right)).first - 1, k = placesOf(tree.apart(right, left)).last;
        if (i < 0 || k - i < 2 || k >= tour.size()) continue;
        const Stop middle = tour.at(i + 1 + random_.below(k - i - 1));
        done += middle != right && attempt({i, placesOf(tree.apart(middle, right)).last, k});
    }
    return done > 0;
}

Span Perturbation::placesOf(Group group) const {
    const Sequence& tour = route_.sequence();
    int first = tour.place(group.begin);
    while (first > 0 && group.holds(tour.at(first - 1))) --first;
    return {first, first + group.size() - 1};
}

// Brings the first stop of `b` right after the last of `a`, by moving one of the two.
bool Perturbation::bringTogether(Group a, Group b) {
    const Span one = placesOf(a);
    Span other = placesOf(b);
    if (other.first == 0) other = {problem_.size(), problem_.size()};
    if (random_.below(2) == 0)
        return attempt(one.last < other.first ? Move{one.first - 1, one.last, other.first - 1}
                                              : Move{other.first - 1, one.first - 1, one.last});
    return attempt(one.last < other.first ? Move{one.last, other.first - 1, other.last}
                                          : Move{other.first - 1, other.last, one.last});
}

bool Perturbation::repairClause() {
    const int soft = count(problem_.clauses);
    const int all = soft + count(problem_.hardInWeights);
    const int first = random_.below(all);
    for (int step = 0; step < all; ++step) {
        const int index = (first + step) % all;
        const Clause& clause = index < soft ? problem_.clauses[index] : problem_.hardInWeights[index - soft];
        if (holds(clause, route_.sequence())) continue;
        const Link& link = clause.links[random_.below(count(clause.links))];
        const Tree& tree = problem_.tree;
        const Group a = tree.apart(link.a.begin, link.b.begin), b = tree.apart(link.b.begin, link.a.begin);
        bool moved = bringTogether(a, b);
        if (!link.adjacent) return moved;
        // Each group then goes to the end, or the beginning, of every cluster around it.
        for (int node = tree.nodeOf(link.a); !(tree.group(node) == a); node = tree.parent(node)) {
            const Span inner = placesOf(tree.group(node)), outer = placesOf(tree.group(tree.parent(node)));
            moved |= attempt({inner.first - 1, inner.last, outer.last});
        }
        for (int node = tree.nodeOf(link.b); !(tree.group(node) == b); node = tree.parent(node)) {
            const Span inner = placesOf(tree.group(node)), outer = placesOf(tree.group(tree.parent(node)));
            moved |= attempt({outer.first - 1, inner.first - 1, inner.last});
        }
        return moved;
    }
    return false;
}

}  // namespace directed
