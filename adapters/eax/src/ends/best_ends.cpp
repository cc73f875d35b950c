#include "ends/best_ends.h"

#include <utility>

namespace {

// The exit of `cluster` from which the tour ends best, with that cost. `home` is the visit that closes it, or
// has no entry. The exit is kNone if none is reached.
std::pair<Cost, int> bestExit(const Passages& passages, int cluster, const Cost* exits, Visit home) {
    std::pair least{kInfinite, kNone};
    for (int exit = 0; exit < passages.size(cluster); ++exit) {
        const Cost back = home.entry == kNone ? 0 : passages.cost(cluster, exit, home.cluster, home.entry);
        least = std::min(least, {exits[exit] + back, exit});
    }
    return least;
}

// The way is a round trip if the first visit has an entry, and else open at both ends.
bool chooseEnds(const Passages& passages, const Adjacency& adjacency, Visits& visits) {
    std::vector<Cost> entries(passages.stops(), kInfinite), exits = entries;
    const auto in = [&](int visit) { return entries.data() + passages.first(visits[visit].cluster); };
    const auto out = [&](int visit) { return exits.data() + passages.first(visits[visit].cluster); };
    const auto paths = [&](int visit) -> const Pairs& { return passages.through(visits[visit].cluster); };
    const auto links = [&](int visit) -> const Pairs& {
        return adjacency.links(visits[visit - 1].cluster, visits[visit].cluster);
    };
    const Visit home = visits.front();
    const int last = count(visits) - 1;
    for (int entry = 0; entry < passages.size(home.cluster); ++entry)
        if (home.entry == kNone || entry == home.entry) in(0)[entry] = 0;
    for (int visit = 0; visit <= last; ++visit) {
        if (visit > 0) follow(links(visit), out(visit - 1), in(visit));
        traverse(paths(visit), in(visit), out(visit));
    }

    int exit = bestExit(passages, visits[last].cluster, out(last), home).second;
    if (exit == kNone) return false;
    for (int visit = last; visit >= 0; --visit) {
        const int entry = traversedFrom(paths(visit), in(visit), exit, out(visit)[exit]);
        visits[visit].entry = entry;
        visits[visit].exit = exit;
        if (visit > 0) exit = followedFrom(links(visit), out(visit - 1), entry, in(visit)[entry]);
    }
    return true;
}

// The cost of reaching each stop as the last exit, for each set of clusters that is done after the start's.
// Most sets are hopeless: with the least that the other clusters add, they cost more than `most`.
class Subsets {
public:
    Subsets(const Passages& passages, const Adjacency& adjacency, Visit start, Cost most)
        : passages_(passages),
          adjacency_(adjacency),
          start_(start),
          clusters_(passages.clusters()),
          all_((1 << (clusters_ - 1)) - 1),
          places_(clusters_ * (all_ + 1), kNone),
          entries_(passages.size(start.cluster), kInfinite) {
        // Two clusters share each edge between them, so the room is counted twice over.
        const auto roomAfter = [&](int done) {
            Cost room = 2 * most - passages.penalty() - passages.exitCost(start.cluster, start.entry);
            for (int cluster = 0; cluster < clusters_; ++cluster)
                if (bit(cluster) & ~done) room -= passages.twiceLeastShare(cluster);
            return room;
        };
        entries_[start.entry] = 0;
        passThrough(0, start.cluster, roomAfter(0));
        for (int done = 0; done < all_; ++done) {
            for (int next = 0; next < clusters_; ++next)
                if (bit(next) & ~done && enter(done, next))
                    passThrough(done | bit(next), next, roomAfter(done | bit(next)));
        }
    }

    Visits best() {
        std::pair<std::pair<Cost, int>, int> least{{kInfinite, kNone}, kNone};
        for (int last = 0; last < clusters_; ++last)
            if (canBeLast(last, all_))
                least = std::min(least, {bestExit(passages_, last, exits(all_, last), start_), last});
        int exit = least.first.second, cluster = least.second;
        if (exit == kNone) return {};

        Visits visits(clusters_, start_);
        for (int place = clusters_ - 1, done = all_; place > 0; --place) {
            const Cost reached = exits(done, cluster)[exit];
            done ^= bit(cluster);
            enter(done, cluster);
            const int entry = traversedFrom(passages_.through(cluster), entries_.data(), exit, reached);
            visits[place] = {cluster, entry, exit};
            int last = -1;
            for (exit = kNone; exit == kNone;)
                if (canBeLast(++last, done))
                    exit = followedFrom(adjacency_.links(last, cluster), exits(done, last), entry,
                                        entries_[entry]);
            cluster = last;
        }
        visits[0].exit = exit;
        return visits;
    }

private:
    int bit(int cluster) const {
        return cluster == start_.cluster ? 0 : 1 << (cluster - (cluster > start_.cluster));
    }
    bool canBeLast(int cluster, int done) const { return places_[done * clusters_ + cluster] != kNone; }
    const Cost* exits(int done, int last) const { return exits_.data() + places_[done * clusters_ + last]; }

    // Returns whether any way leads there.
    bool enter(int done, int next) {
        bool reached = false;
        for (int last = 0; last < clusters_; ++last) {
            if (!canBeLast(last, done)) continue;
            if (!std::exchange(reached, true)) entries_.assign(passages_.size(next), kInfinite);
            follow(adjacency_.links(last, next), exits(done, last), entries_.data());
        }
        return reached;
    }

    void passThrough(int done, int cluster, Cost room) {
        const int place = count(exits_);
        exits_.resize(place + entries_.size(), kInfinite);
        traverse(passages_.through(cluster), entries_.data(), exits_.data() + place);
        for (int exit = 0; exit < count(entries_); ++exit)
            if (exits_[place + exit] <=
                (room - passages_.penalty() - passages_.exitCost(cluster, exit)) / 2) {
                places_[done * clusters_ + cluster] = place;
                return;
            }
        exits_.resize(place);
    }

    const Passages& passages_;
    const Adjacency& adjacency_;
    const Visit start_;
    const int clusters_, all_;
    std::vector<int> places_;  // in exits_, by set and last cluster; kNone if hopeless
    std::vector<Cost> exits_, entries_;
};

}  // namespace

Visits bestEnds(const Passages& passages, const Adjacency& adjacency, const std::vector<int>& order) {
    Visits visits;
    for (int cluster : order) visits.push_back({cluster, kNone, kNone});
    if (!chooseEnds(passages, adjacency, visits)) return {};
    // The middle of the open way hardly depends on its ends, so its entry is a good start for the round trip.
    std::rotate(visits.begin(), visits.begin() + count(visits) / 2, visits.end());
    return chooseEnds(passages, adjacency, visits) ? visits : Visits{};
}

Visits bestOrderAndEnds(const Passages& passages, const Adjacency& adjacency, Visit start, Cost most) {
    return Subsets(passages, adjacency, start, most).best();
}
