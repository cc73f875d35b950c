#include "directed/large/mending.h"

#include <queue>

namespace directed {

namespace {

class Mender {
public:
    Mender(const Whole& whole, const Order& guide)
        : whole_(whole),
          tree_(*whole.tree),
          places_(tree_.root() + 1, count(guide)),
          next_(tree_.root(), kNone),
          previous_(next_),
          chains_(next_),
          after_(tree_.root()),
          waiting_(tree_.root()),
          ends_(tree_.root()) {
        for (int place = 0; place < count(guide); ++place) places_[guide[place]] = place;
        for (int node = 0; node < tree_.root(); ++node)
            places_[tree_.parent(node)] = std::min(places_[tree_.parent(node)], places_[node]);
        if (whole.hasDepot) ends_[0] = kFirst;
    }

    void require(const Link& link) {
        const Group a = tree_.apart(link.a.begin, link.b.begin);
        const Group b = tree_.apart(link.b.begin, link.a.begin);
        if (!link.adjacent) {
            befores_.emplace_back(tree_.nodeOf(a), tree_.nodeOf(b));
            return;
        }
        const int left = putAtEnd(link.a, a, kLast);
        const int entered = putAtEnd(link.b, b, kFirst);
        if (whole_.hasDepot && entered == 0) {
            ends_[left] = kLast;
        } else if (next_[left] == kNone && previous_[entered] == kNone) {
            next_[left] = entered;
            previous_[entered] = left;
        }
    }

    Order tour() {
        findChains();
        for (const auto& [a, b] : befores_) addWait(chains_[a], chains_[b]);
        if (whole_.ranking.ranked()) addRanks();
        Order tour;
        append(tree_.root(), tour);
        return tour;
    }

private:
    // Where a node must lie among its siblings.
    static constexpr int kFirst = -1;
    static constexpr int kLast = 1;

    // Puts the group at one end of each cluster around it, up to `outer`. Returns the node of that.
    int putAtEnd(Group group, Group outer, int end) {
        int node = tree_.nodeOf(group);
        for (; !(tree_.group(node) == outer); node = tree_.parent(node)) ends_[node] = end;
        return node;
    }

    // A chain is named by its first node. A ring of all outermost groups is opened anywhere.
    void findChains() {
        for (const bool rings : {false, true})
            for (int first = 0; first < tree_.root(); ++first) {
                if (chains_[first] != kNone || (previous_[first] != kNone && !rings)) continue;
                if (previous_[first] != kNone) next_[previous_[first]] = kNone;
                for (int node = first; node != kNone; node = next_[node]) {
                    chains_[node] = first;
                    if (ends_[first] == 0) ends_[first] = ends_[node];
                }
            }
    }

    void addWait(int earlier, int later) {
        if (earlier == later) return;
        after_[earlier].push_back(later);
        ++waiting_[later];
    }

    // Each rank gets a gate, which opens when all stops up to that rank have been taken.
    void addRanks() {
        const std::vector<int>& ranks = whole_.ranking.ranks();
        const int gates = *std::max_element(ranks.begin(), ranks.end()) + 1;
        const int firstGate = tree_.root();
        after_.resize(firstGate + gates);
        waiting_.resize(firstGate + gates);
        for (int rank = 1; rank < gates; ++rank) addWait(firstGate + rank - 1, firstGate + rank);
        for (Stop stop = 1; stop < count(ranks); ++stop) {
            addWait(chains_[stop], firstGate + ranks[stop]);
            const int gate = ranks[stop] - whole_.ranking.relax() - 1;
            if (gate >= 0) addWait(firstGate + gate, chains_[stop]);
        }
    }

    // The chains among the children of a node, in order.
    std::vector<int> arrange(int parent) {
        using Turn =
            std::tuple<int, int, int, int>;  // the end, the lap, the place in the guide, and the chain
        std::priority_queue<Turn, std::vector<Turn>, std::greater<>> ready;
        for (int child : tree_.children(parent))
            if (chains_[child] == child && waiting_[child] == 0)
                ready.emplace(ends_[child], 0, places_[child], child);
        std::vector<int> order;
        while (!ready.empty()) {
            const auto [end, lap, place, chain] = ready.top();
            ready.pop();
            if (chain < tree_.root()) order.push_back(chain);
            for (int later : after_[chain]) {
                if (--waiting_[later] > 0) continue;
                if (later >= tree_.root())
                    ready.emplace(kFirst, lap, place, later);
                else
                    ready.emplace(ends_[later], lap + (places_[later] < place), places_[later], later);
            }
        }
        // Chains that wait for each other break a rule in any order.
        for (int child : tree_.children(parent))
            if (chains_[child] == child && waiting_[child] > 0) order.push_back(child);
        return order;
    }

    void append(int node, Order& tour) {
        if (node < tree_.stops()) return tour.push_back(node);
        for (int chain : arrange(node))
            for (int child = chain; child != kNone; child = next_[child]) append(child, tour);
    }

    const Whole& whole_;
    const Tree& tree_;
    std::vector<int> places_;           // where the guide first meets each node
    std::vector<int> next_, previous_;  // the siblings that must lie right beside each node
    std::vector<int> chains_;           // the chain of each node
    std::vector<std::pair<int, int>> befores_;
    std::vector<std::vector<int>> after_;  // the chains and gates that wait for each
    std::vector<int> waiting_;             // for how many each still waits
    std::vector<int> ends_;                // kFirst, kLast or 0
};

}  // namespace

Order mendedTour(const Whole& whole, const Order& guide, const Order& witness) {
    Mender mender(whole, fromOutermostBorder(whole, guide));
    const Sequence valid(witness.empty() ? guide : witness);
    for (const Clause& clause : whole.clauses) {
        if (!clause.hard() || (witness.empty() && count(clause.links) > 1)) continue;
        const auto kept = std::find_if(clause.links.begin(), clause.links.end(),
                                       [&](const Link& link) { return holds(link, valid); });
        mender.require(kept == clause.links.end() ? clause.links[0] : *kept);
    }
    return fromOutermostBorder(whole, mender.tour());
}

}  // namespace directed
