#include "genetic/ab_cycles.h"

#include <cstring>

namespace {

// The links that `other` lacks, moved to the front.
Links onlyIn(const Links& links, const Links& other) {
    // Without branches, which here would be mispredicted half the time. kNone has every bit set.
    const auto unlessShared = [&](Stop stop) { return stop | -((stop == other[0]) | (stop == other[1])); };
    const Stop first = unlessShared(links[0]), second = unlessShared(links[1]);
    return {std::max(first, second), std::min(first, second)};
}

void take(Links& links, Stop stop) {
    if (links[0] == stop) links[0] = links[1];
    links[1] = kNone;
}

}  // namespace

void AbCycles::trace(const Individual& a, const Individual& b, int enough, Random& random) {
    const int stops = count(a.links);
    int found = 0;
    const Links *ofA = a.links.data(), *ofB = b.links.data();
    Stop* differing = differingStops_.data();
    for (Stop stop = 0; stop < stops; ++stop) {
        differing[found] = stop;
        found += std::memcmp(ofA + stop, ofB + stop, sizeof(Links)) != 0;
    }
    for (const Stop* stop = differing; stop != differing + found; ++stop)
        unused_[*stop] = {onlyIn(ofA[*stop], ofB[*stop]), onlyIn(ofB[*stop], ofA[*stop])};

    ofA_.clear();
    ofB_.clear();
    starts_.assign(1, 0);
    const int offset = found ? random.below(found) : 0;
    for (int index = 0; index < found && size() < enough; ++index)
        walkFrom(differingStops_[index + offset - (index + offset < found ? 0 : found)], enough, random);
}

// Walks along unused edges of A and B in turn, and cuts off each cycle that the walk closes.
void AbCycles::walkFrom(Stop start, int enough, Random& random) {
    if (unused_[start][0][0] == kNone) return;
    walk_.assign(1, start);
    visits_[start][0] = 0;
    while (size() < enough && (count(walk_) > 1 || unused_[start][0][0] != kNone)) {
        const int index = count(walk_), side = (index - 1) & 1;
        const Stop from = walk_.back();
        Links& links = unused_[from][side];
        const Stop to = links[links[1] != kNone && random.next() & 1];
        assert(to != kNone);  // each stop has as many unused edges of A as of B
        take(links, to);
        take(unused_[to][side], from);
        walk_.push_back(to);
        int& visit = visits_[to][index & 1];
        if (visit == kNone)
            visit = index;
        else
            cutCycle(visit);
    }
    for (Stop stop : walk_) visits_[stop] = {kNone, kNone};
}

// The walk has returned to index `from` with the right side next, so what lies after it is a cycle.
void AbCycles::cutCycle(int from) {
    for (int index = from; index + 1 < count(walk_); ++index) {
        (index & 1 ? ofB_ : ofA_).push_back({walk_[index], walk_[index + 1]});
        if (index > from) visits_[walk_[index]][index & 1] = kNone;
    }
    walk_.resize(from + 1);
    assert(ofA_.size() == ofB_.size());
    starts_.push_back(count(ofA_));
}
