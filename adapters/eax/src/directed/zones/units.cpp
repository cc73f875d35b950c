#include "directed/zones/units.h"

namespace directed {

namespace {

constexpr int kNearStops = 8;

// The stops whose place in their cluster matters to a rule that is not in the weights.
std::vector<bool> namedStops(const Problem& problem) {
    const Tree& tree = problem.tree;
    std::vector<bool> named(problem.size());
    for (const Clause& clause : problem.clauses)
        for (const Link& link : clause.links)
            for (const Group group : {link.a, link.b})
                if (group.size() == 1) named[group.begin] = true;
    for (Stop stop = 0; stop < problem.size() && problem.precedence.linked(); ++stop)
        for (Stop follower : problem.precedence.followers(stop))
            if (tree.parent(follower) == tree.parent(stop)) named[stop] = true;
    return named;
}

std::vector<::Span> findUnits(const Problem& problem) {
    const Tree& tree = problem.tree;
    const std::vector<bool> named = namedStops(problem);
    std::vector<::Span> units;
    for (Stop stop = 0; stop < problem.size(); stop = units.back().second) {
        const int node = tree.parent(stop);
        const Group cluster = tree.group(node);
        const bool whole = node != tree.root() && cluster.begin == stop &&
                           count(tree.children(node)) == cluster.size() &&
                           std::count(named.begin() + cluster.begin, named.begin() + cluster.end, true) == 0;
        units.emplace_back(stop, whole ? cluster.end : stop + 1);
    }
    return units;
}

}  // namespace

Units::Units(const Problem& problem)
    : Clusters(findUnits(problem), problem.size(), true), problem_(problem) {}

void Units::fill(const Order& from, const Order& to, Cost* costs) const {
    // All these legs cross the same borders, so their tolls need to be looked up only once.
    const Cost tolls = problem_.allTolls * problem_.crossings(from.front(), to.front());
    for (Stop a : from) {
        const Cost* weights = problem_.weights[a];
        const Cost row = problem_.rowPotentials[a] - tolls;
        for (Stop b : to) *costs++ = weights[b] + row + problem_.columnPotentials[b];
    }
}

Order Units::near(Stop stop, bool backwards) const {
    std::vector<std::pair<Cost, Stop>> ranked;
    for (Stop other = span(of(stop)).first; other < span(of(stop)).second; ++other)
        if (other != stop) ranked.emplace_back(backwards ? cost(other, stop) : cost(stop, other), other);
    const int most = std::min(kNearStops, count(ranked));
    std::partial_sort(ranked.begin(), ranked.begin() + most, ranked.end());
    Order nearest;
    for (int rank = 0; rank < most; ++rank) nearest.push_back(ranked[rank].second);
    return nearest;
}

Cost Units::borderCost(Stop stop, bool backwards) const {
    Cost least = kInfinite;
    for (Stop other = 0; other < stops(); ++other)
        if (of(other) != of(stop)) least = std::min(least, backwards ? cost(other, stop) : cost(stop, other));
    return least;
}

int Units::parent(int unit) const {
    const Tree& tree = problem_.tree;
    const auto [first, end] = span(unit);
    int node = tree.parent(first);
    while (node != tree.root() && tree.group(node).size() == end - first) node = tree.parent(node);
    return node;
}

bool Units::isPartOfACluster(int unit) const {
    const Tree& tree = problem_.tree;
    const int node = parent(unit);
    return node != tree.root() && node == tree.parent(span(unit).first) &&
           count(tree.children(node)) == tree.group(node).size();
}

std::vector<Clause> Units::clauses() const {
    std::vector<Clause> clauses = problem_.clauses;
    for (Stop stop = 0; stop < stops() && problem_.precedence.linked(); ++stop) {
        for (Stop follower : problem_.precedence.followers(stop)) {
            const Link before{false, {stop, stop + 1}, {follower, follower + 1}};
            clauses.push_back({{before}, kHard});
        }
    }
    for (Clause& clause : clauses)
        for (Link& link : clause.links)
            for (Group* group : {&link.a, &link.b}) *group = {of(group->begin), of(group->end - 1) + 1};
    return clauses;
}

// The levels are counted from the top. Below its innermost group, a unit forms a group by itself.
::Problem Units::sides() const {
    const Tree& tree = problem_.tree;
    std::vector<Order> lineages(size());  // the groups round each unit, the outermost first
    int levels = 0;
    for (int unit = 0; unit < size(); ++unit) {
        for (int node = parent(unit); node != tree.root(); node = tree.parent(node))
            lineages[unit].insert(lineages[unit].begin(), node);
        levels = std::max(levels, count(lineages[unit]));
    }

    ::Problem sides;
    sides.depth = std::max(levels - 1, 0);
    std::vector<std::int32_t> labels(std::max(levels, 1), 0);  // of the unit at hand, the innermost first
    for (int unit = 0; unit < size(); ++unit) {
        int opened = levels;  // how many levels begin a new group at this unit
        if (unit > 0) {
            const Order& own = lineages[unit];
            const Order& before = lineages[unit - 1];
            opened -= static_cast<int>(
                std::mismatch(own.begin(), own.end(), before.begin(), before.end()).first - own.begin());
            for (int level = 0; level < opened; ++level) ++labels[level];
        }
        if (opened > 0) sides.ancestors.insert(sides.ancestors.end(), labels.begin() + 1, labels.end());
        for (int side = 2 * unit; side < 2 * unit + 2; ++side) {
            Site& site = sides.sites.emplace_back();
            site.cluster = labels[0];
            site.partner = side ^ 1;
        }
    }
    sides.clusters = labels[0] + 1;
    return sides;
}

}  // namespace directed
