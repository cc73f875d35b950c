#include "core/problem.h"

namespace {

// Puts the elements in the given order.
template <class Element>
void permute(std::vector<Element>& list, const Ints& order) {
    std::vector<Element> permuted;
    for (int old : order) permuted.push_back(std::move(list[old]));
    list = std::move(permuted);
}

template <class Row>
void permuteBothWays(std::vector<Row>& table, const Ints& order) {
    permute(table, order);
    for (Row& row : table) permute(row, order);
}

}  // namespace

Groups::Groups(Ints parents, int stops) : parents_(std::move(parents)), depths_(size()), stops_(size()) {
    for (int stop = 0; stop < stops; ++stop)
        for (int group = stop; group != kTop; group = parent(group)) stops_[group].push_back(stop);
    for (int group = size() - 1; group >= 0; --group)
        depths_[group] = parent(group) == kTop ? 0 : depths_[parent(group)] + 1;
}

Ints Groups::children(int group) const {
    Ints found;
    for (int child = 0; child < size(); ++child)
        if (parent(child) == group) found.push_back(child);
    return found;
}

std::pair<int, int> Groups::siblings(int a, int b) const {
    assert(a != kTop && b != kTop);
    while (parent(a) != parent(b)) {
        int& deeper = depths_[a] >= depths_[b] ? a : b;
        deeper = parent(deeper);
    }
    return {a, b};
}

void Problem::imposeRanks(const Ints& ranks, int relax) {
    precedes.assign(n, Flags(n));
    for (int a = 1; a < n; ++a)
        for (int b = 1; b < n; ++b) precedes[a][b] = ranks[a] + relax < ranks[b];
}

Cost Problem::objective(const Ints& tour) const {
    Cost total = untimedObjective(tour);
    Cost now = 0;
    for (int at = 0; timing && at < n; ++at) {
        const int to = tour[(at + 1) % n];
        now = timing->begins(now, tour[at], to);
        total = cappedSum(total, timing->priceOf(now, to));
    }
    return std::min(total, ceiling);
}

Cost Problem::untimedObjective(const Ints& tour) const {
    assert(sizeOf(tour) == n && tour[0] == 0);
    Ints place(n);
    Ints entries(groups.size());
    Cost total = 0;
    for (int at = 0; at < n; ++at) {
        const int from = tour[at];
        const int to = tour[(at + 1) % n];
        if (cost(from, to) == kBarred) return ceiling;
        total += cost(from, to);
        place[from] = at;
        const int common = groups.parent(groups.siblings(from, to).second);
        for (int group = to; group != common; group = groups.parent(group))
            if (++entries[group] > 1) return ceiling;
    }
    for (int a = 0; a < sizeOf(precedes); ++a)
        for (int b = 0; b < n; ++b)
            if (precedes[a][b] && place[b] < place[a]) return ceiling;
    const auto holds = [&](const Link& link) {
        const Ints& a = groups.stops(link.a);
        const Ints& b = groups.stops(link.b);
        if (link.before) return place[a[0]] < place[b[0]];
        return std::any_of(a.begin(), a.end(), [&](int stop) {
            return std::binary_search(b.begin(), b.end(), tour[(place[stop] + 1) % n]);
        });
    };
    for (const Clause& clause : clauses) {
        if (std::any_of(clause.links.begin(), clause.links.end(), holds)) continue;
        if (clause.price == kHard) return ceiling;
        total += clause.price;
    }
    return total;
}

// Always goes to the nearest stop that is left, within the same cluster if there is one.
Ints Problem::greedyOrder() const {
    Ints order{0};
    Ints left;
    for (int stop = 1; stop < n; ++stop) left.push_back(stop);
    while (!left.empty()) {
        const int last = order.back();
        const auto key = [&](int stop) {
            return std::pair(groups.parent(stop) != groups.parent(last),
                             static_cast<std::uint64_t>(cost(last, stop)));
        };
        const auto next =
            std::min_element(left.begin(), left.end(), [&](int a, int b) { return key(a) < key(b); });
        order.push_back(*next);
        left.erase(next);
    }
    return order;
}

Ints Problem::renumber(Ints tour) {
    const auto length = [&](const Ints& order) {
        Cost total = 0;
        for (int at = 1; at < n; ++at) total += cost(order[at - 1], order[at]);
        return total;
    };
    const Ints greedy = greedyOrder();
    original = length(greedy) < length(tour) / 3 * 2 ? greedy : tour;

    assert(original[0] == 0);
    Ints renamed(groups.size());
    Ints parents(groups.size());
    for (int group = 0; group < groups.size(); ++group) {
        const int old = group < n ? original[group] : group;
        renamed[old] = group;
        parents[group] = groups.parent(old);
    }
    groups = Groups(parents, n);
    for (Clause& clause : clauses)
        for (Link& link : clause.links) {
            link.a = renamed[link.a];
            link.b = renamed[link.b];
        }
    if (!precedes.empty()) permuteBothWays(precedes, original);
    if (timing) {
        permuteBothWays(timing->travel, original);
        permute(timing->earliest, original);
        permute(timing->latest, original);
    }
    return renumbered(std::move(tour));
}

Ints Problem::renumbered(Ints tour) const {
    Ints renamed(n);
    for (int stop = 0; stop < n; ++stop) renamed[original[stop]] = stop;
    for (int& stop : tour) stop = renamed[stop];
    return tour;
}
