#include "directed/model/tree.h"

namespace directed {

Tree::Tree(int stops, const std::vector<int>& parents)
    : parents_(parents.size() + 1, kNone),
      groups_(parents_.size()),
      children_(parents_.size()),
      original_(stops),
      renumbered_(stops) {
    const auto above = [&](int node) { return parents[node] == kNone ? root() : parents[node]; };
    std::vector<int> sizes(parents_.size());
    std::vector<int> begins(parents_.size());  // at first within the parent, and then among all stops
    for (int node = 0; node < root(); ++node) {
        assert(above(node) > node && above(node) >= stops);
        if (node < stops) sizes[node] = 1;
        begins[node] = sizes[above(node)];
        sizes[above(node)] += sizes[node];
    }
    for (int node = root() - 1; node >= 0; --node) begins[node] += begins[above(node)];
    for (Stop stop = 0; stop < stops; ++stop) {
        renumbered_[stop] = begins[stop];
        original_[begins[stop]] = stop;
    }

    groups_[root()] = {0, stops};
    for (int node = 0; node < root(); ++node) {
        groups_[renumbered(node)] = {begins[node], begins[node] + sizes[node]};
        parents_[renumbered(node)] = above(node);
        children_[above(node)].push_back(renumbered(node));
    }
}

}  // namespace directed
