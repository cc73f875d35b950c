#include "directed/model/neighbours.h"

#include "core/random.h"

namespace directed {

namespace {

constexpr int kInside = 10;       // candidates in the stop's own cluster
constexpr int kBeyond = 6;        // candidates at each level above that
constexpr int kOfOneCluster = 2;  // of which one cluster gives only so many, if there are enough others

// The lightest arcs from one stop. Ties go at random, lest all lists name the same few stops.
class Shortlist {
public:
    Shortlist(Stop from, int most) : from_(from), most_(most) {}

    bool mayTake(Cost weight) const { return count(kept) < most_ || weight <= kept.back().weight; }

    void offer(Neighbour arc) {
        if (!mayTake(arc.weight)) return;
        auto place = kept.end();
        while (place != kept.begin() && lighter(arc, place[-1])) --place;
        kept.insert(place, arc);
        if (count(kept) > most_) kept.pop_back();
    }

    std::vector<Neighbour> kept;

private:
    bool lighter(Neighbour one, Neighbour other) const {
        return one.weight != other.weight ? one.weight < other.weight : lot(one.stop) < lot(other.stop);
    }
    std::uint64_t lot(Stop to) const { return Random(static_cast<std::uint64_t>(from_) << 32, to).next(); }

    Stop from_;
    int most_;
};

// Whether the precedence lets a tour use the arc.
bool mayMeet(const Problem& problem, Stop from, Stop to) {
    const Precedence& precedence = problem.precedence;
    if (from == 0 || to == 0) return true;
    // With ranks and symmetric weights, a move may reverse the arc, so either direction will do.
    if (!precedence.ranked() || !problem.symmetric) return !precedence.precedes(to, from);
    return std::abs(precedence.ranks()[from] - precedence.ranks()[to]) <= 2 * precedence.relax() + 1;
}

// Whether a punctual tour can use the arc. Lateness that has a price rules nothing out.
bool mayBeOnTime(const Problem& problem, Time horizon, Stop from, Stop to) {
    if (!problem.windows || !problem.windows->hard()) return true;
    const Windows& windows = *problem.windows;
    return windows.earliest[to] <= horizon &&
           windows.begin(from, windows.earliest[from], to) <= windows.latest[to];
}

std::vector<Neighbour> neighboursOf(const Problem& problem, Stop from, Time horizon) {
    const Tree& tree = problem.tree;
    const Cost* weights = problem.weights[from];
    Shortlist all(from, problem.size());
    for (int own = from; own != tree.root(); own = tree.parent(own)) {
        const std::vector<int>& siblings = tree.children(tree.parent(own));
        const int most = own == from ? kInside : kBeyond;
        Shortlist level(from, most);
        Shortlist part(from, std::max(kOfOneCluster, most / (count(siblings) - 1)));
        for (int sibling : siblings) {
            if (sibling == own) continue;
            part.kept.clear();
            for (Stop to = tree.group(sibling).begin; to < tree.group(sibling).end; ++to)
                if (level.mayTake(weights[to]) && mayMeet(problem, from, to) &&
                    mayBeOnTime(problem, horizon, from, to))
                    part.offer({to, weights[to]});
            for (Neighbour arc : part.kept) level.offer(arc);
        }
        for (Neighbour arc : level.kept) all.offer(arc);
    }
    return all.kept;
}

}  // namespace

Neighbours findNeighbours(const Problem& problem, Workers& workers, const Control& control) {
    Neighbours neighbours(problem.size());
    const std::vector<Time> horizons =
        problem.windows ? problem.windows->horizons() : std::vector<Time>(problem.size());
    workers.forEach(problem.size(), [&](Stop from, int) {
        if (!control.halted()) neighbours[from] = neighboursOf(problem, from, horizons[from]);
    });
    return neighbours;
}

}  // namespace directed
