#include "directed/model/subproblem.h"

namespace directed {

std::vector<int> regionAround(const Problem& problem, Stop centre, int stops) {
    const Tree& tree = problem.tree;
    int own = centre;
    while (tree.group(tree.parent(own)).size() <= stops) own = tree.parent(own);
    std::vector<std::pair<Cost, int>> siblings;
    for (int sibling : tree.children(tree.parent(own))) {
        const Group group = tree.group(sibling);
        const Cost least =
            *std::min_element(problem.weights[centre] + group.begin, problem.weights[centre] + group.end);
        if (sibling != own && group.size() <= stops)
            siblings.push_back({least - problem.tollOf(centre, group.begin), sibling});
    }
    std::sort(siblings.begin(), siblings.end());
    std::vector<int> region{own};
    for (const auto& [weight, sibling] : siblings) {
        stops -= tree.group(region.back()).size();
        if (stops <= 0) break;
        region.push_back(sibling);
    }
    return region;
}

Subproblem::Subproblem(const Problem& whole, const Order& tour, const std::vector<int>& region)
    : problem{cut(whole.tree, tour, region), Matrix(count(pieces_)), false, {}, {}} {
    for (Stop from = 0; from < problem.size(); ++from)
        for (Stop to = 0; to < problem.size(); ++to) {
            const Stop last = pieces_[problem.tree.original(from)].back();
            const Stop first = pieces_[problem.tree.original(to)][0];
            problem.weights[from][to] =
                from == to ? 0 : whole.weight(last, first) - whole.tollOf(last, first);
        }
}

Tree Subproblem::cut(const Tree& tree, const Order& tour, const std::vector<int>& region) {
    std::vector<char> inside(tree.root() + 1);
    for (int node : region) inside[node] = true;
    for (int node = tree.root() - 1; node >= 0; --node) inside[node] |= inside[tree.parent(node)];

    std::vector<int> numbers(tree.root() + 1, kNone);
    const int n = count(tour);
    const int first = static_cast<int>(
        std::find_if(tour.begin(), tour.end(), [&](Stop stop) { return inside[stop]; }) - tour.begin());
    for (int step = 0; step < n; ++step) {
        const Stop stop = tour[(first + step) % n];
        if (inside[stop]) numbers[stop] = count(pieces_);
        if (inside[stop] || inside[pieces_.back().back()]) pieces_.emplace_back();
        pieces_.back().push_back(stop);
    }
    int nodes = count(pieces_);
    for (int node = n; node < tree.root(); ++node)
        if (inside[node]) numbers[node] = nodes++;
    std::vector<int> parents(nodes, kNone);
    for (int node = 0; node < tree.root(); ++node)
        if (inside[node]) parents[numbers[node]] = numbers[tree.parent(node)];
    return {count(pieces_), parents};
}

Order Subproblem::present() const {
    Order tour(pieces_.size());
    for (int piece = 0; piece < count(tour); ++piece) tour[piece] = problem.tree.renumbered(piece);
    return tour;
}

Order Subproblem::widened(const Order& tour) const {
    Order whole;
    for (Stop stop : tour) {
        const Order& piece = pieces_[problem.tree.original(stop)];
        whole.insert(whole.end(), piece.begin(), piece.end());
    }
    std::rotate(whole.begin(), std::min_element(whole.begin(), whole.end()), whole.end());
    return whole;
}

}  // namespace directed
