#include "directed/model/precedence.h"

namespace directed {

namespace {

using Bits = std::vector<std::uint64_t>;

bool isHardBefore(const Clause& clause) {
    return clause.hard() && count(clause.links) == 1 && !clause.links[0].adjacent;
}

// For each node, the siblings that must follow it. "A then B" orders them too, unless one is the depot.
std::vector<std::vector<int>> orderedSiblings(const Tree& tree, const std::vector<Clause>& clauses) {
    std::vector<std::vector<int>> after(tree.root());
    for (const Clause& clause : clauses) {
        const Stop a = clause.links[0].a.begin, b = clause.links[0].b.begin;
        if (clause.hard() && count(clause.links) == 1 && a != 0 && b != 0)
            after[tree.nodeOf(tree.apart(a, b))].push_back(tree.nodeOf(tree.apart(b, a)));
    }
    return after;
}

// The result lacks some nodes if there is a cycle.
std::vector<int> topologicalOrder(const std::vector<std::vector<int>>& after) {
    std::vector<int> waiting(after.size());  // how many predecessors of each node are not yet in the order
    std::vector<int> order;
    for (const auto& nodes : after)
        for (int node : nodes) ++waiting[node];
    for (int node = 0; node < count(after); ++node)
        if (waiting[node] == 0) order.push_back(node);
    for (int done = 0; done < count(order); ++done)
        for (int node : after[order[done]])
            if (--waiting[node] == 0) order.push_back(node);
    return order;
}

void unite(Bits& bits, const Bits& more) {
    for (int word = 0; word < count(more); ++word) bits[word] |= more[word];
}

}  // namespace

Precedence::Precedence(const Tree& tree, std::vector<Clause>& clauses,
                       const std::vector<std::pair<Stop, Stop>>& implied) {
    auto after = orderedSiblings(tree, clauses);
    for (const auto& [a, b] : implied)
        after[tree.nodeOf(tree.apart(a, b))].push_back(tree.nodeOf(tree.apart(b, a)));
    std::vector<int> order = topologicalOrder(after);
    if (order.size() < after.size()) {
        after = orderedSiblings(tree, clauses);
        order = topologicalOrder(after);
    }
    const bool none =
        std::all_of(after.begin(), after.end(), [](const auto& nodes) { return nodes.empty(); });
    if (none || order.size() < after.size()) return;
    clauses.erase(std::remove_if(clauses.begin(), clauses.end(), isHardBefore), clauses.end());

    // With the earliest successors first, those that follow from others are recognised and left out.
    std::vector<int> turn(order.size());
    for (int index = 0; index < count(order); ++index) turn[order[index]] = index;
    for (auto& nodes : after)
        std::sort(nodes.begin(), nodes.end(), [&](int a, int b) { return turn[a] < turn[b]; });
    findPartners(tree, after);

    later_.assign(tree.root(), Bits(tree.stops() / 64 + 1));
    followers_.resize(tree.stops());
    for (auto node = order.rbegin(); node != order.rend(); ++node)
        for (int next : after[*node]) {
            const Group group = tree.group(next);
            if (precedes(*node, group.begin)) continue;
            followers_[tree.group(*node).begin].push_back(group.begin);
            unite(later_[*node], later_[next]);
            for (Stop stop = group.begin; stop < group.end; ++stop)
                later_[*node][stop / 64] |= std::uint64_t{1} << stop % 64;
        }
    for (int node = tree.root() - 1; node >= 0; --node)
        if (tree.parent(node) != tree.root()) unite(later_[node], later_[tree.parent(node)]);
    later_.resize(tree.stops());
}

void Precedence::findPartners(const Tree& tree, const std::vector<std::vector<int>>& after) {
    if (tree.clusters() > 0) return;
    std::vector<int> links(after.size());
    for (Stop stop = 0; stop < count(after); ++stop) {
        links[stop] += count(after[stop]);
        for (Stop next : after[stop]) ++links[next];
    }

    for (Stop stop = 0; stop < count(after); ++stop) {
        if (links[stop] != 1 || after[stop].empty() || links[after[stop][0]] != 1) continue;
        partners_.resize(after.size(), kNone);
        partners_[stop] = after[stop][0];
        partners_[after[stop][0]] = stop;
    }
}

bool Precedence::keeps(const Order& tour) const {
    std::vector<bool> seen(tour.size());
    int highest = 0;
    for (Stop stop : tour) {
        seen[stop] = true;
        if (ranked() && stop != 0) {
            highest = std::max(highest, ranks_[stop]);
            if (highest > ranks_[stop] + relax_) return false;
        }
        if (!linked()) continue;
        for (Stop follower : followers_[stop])
            if (seen[follower]) return false;
    }
    return true;
}

}  // namespace directed
