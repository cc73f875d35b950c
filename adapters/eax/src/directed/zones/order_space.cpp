#include "directed/zones/order_space.h"

namespace directed {

namespace {

// With nesting, each level gets its own share of a list, since every tour must leave each group.
constexpr int kNearSides = 10;
constexpr int kNearSidesOfALevel = 6;

}  // namespace

OrderSpace::OrderSpace(const Units& units, const PathTables& paths, const Covers& covers, Workers& workers)
    : covers_(covers),
      sides_(units.sides().estimatedBy([this](int side, int other) { return estimate(side, other); })),
      junctions_(paths, sides_),
      layout_(paths, junctions_),
      near_(sides_.size()),
      clauses_(units.clauses()) {
    sides_.penalty = kSplitPrice;
    workers.forEach(sides_.size(), [&](int side, int) { near_[side] = findNear(side); });
    for (int side = 0; side < sides_.size(); ++side)
        for (int other : near_[side]) junctions_.keep(side, other);
    for (int side = 0; side < sides_.size(); ++side)
        for (int other : near_[side]) junctions_.keep(other, side);
    junctions_.tabulate(workers);
    for (Clause& clause : clauses_)
        if (!clause.hard()) clause.price = std::min(paths.scaled(clause.price), kDearestJunction);
}

// Two entry sides cannot be joined, nor can two exit sides.
Cost OrderSpace::estimate(int side, int other) const {
    if (isEntrySide(side) == isEntrySide(other)) return 4 * kSplitPrice;
    if (isEntrySide(side)) std::swap(side, other);
    return Cost{2} * covers_.estimate(clusterOfSide(side), clusterOfSide(other));
}

Order OrderSpace::findNear(int side) const {
    const int sides = sides_.size();
    // Among equals, each side begins somewhere else, lest all choose the same few.
    std::vector<std::vector<std::pair<Cost, int>>> levels(sides_.depth + 2);
    for (int step = 1; step < sides; step += 2) {
        const int other = (side + step) % sides;
        if (other != oppositeSide(side))
            levels[sides_.shares(side, other)].emplace_back(estimate(side, other), step);
    }
    std::vector<std::pair<Cost, int>> chosen;
    for (auto& level : levels) {
        const int most = std::min(count(level), count(level) == size() - 1 ? kNearSides : kNearSidesOfALevel);
        std::partial_sort(level.begin(), level.begin() + most, level.end());
        chosen.insert(chosen.end(), level.begin(), level.begin() + most);
    }
    std::sort(chosen.begin(), chosen.end());
    Order near;
    for (const auto& entry : chosen) near.push_back((side + entry.second) % sides);
    return near;
}

}  // namespace directed
