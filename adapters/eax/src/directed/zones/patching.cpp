#include "directed/zones/patching.h"

#include <tuple>

namespace directed {

namespace {

PricedOrder pricedCover(const OrderSpace& space, const Order& next) {
    PricedOrder priced(space.layout(), identityOrder(space.size()));
    std::vector<Edge> removed, added;
    for (int unit = 0; unit < space.size(); ++unit) {
        removed.push_back({exitSide(unit), entrySide((unit + 1) % space.size())});
        added.push_back({exitSide(unit), entrySide(next[unit])});
    }
    priced.exchange(removed.data(), added.data(), space.size());
    priced.keep();
    return priced;
}

}  // namespace

// The smallest subtour is joined first, by the cheapest exchange of two junctions.
Order patch(const OrderSpace& space, const Order& next) {
    PricedOrder priced = pricedCover(space, next);
    std::vector<Order> subtours;
    Order subtourOf(space.size(), kNone);
    for (int first = 0; first < space.size(); ++first) {
        if (subtourOf[first] != kNone) continue;
        Order& members = subtours.emplace_back();
        for (int unit = first; subtourOf[unit] == kNone; unit = next[unit]) {
            subtourOf[unit] = count(subtours) - 1;
            members.push_back(unit);
        }
    }

    const auto smaller = [](const Order& a, const Order& b) {
        return !a.empty() && (b.empty() || a.size() < b.size());
    };
    for (int left = count(subtours); left > 1; --left) {
        Order& members = *std::min_element(subtours.begin(), subtours.end(), smaller);
        std::tuple<Cost, int, int> best{kInfinite, kNone, kNone};
        const auto consider = [&](int exit, int entry) {
            if (subtourOf[clusterOfSide(entry)] == subtourOf[clusterOfSide(exit)]) return;
            best = std::min(
                best, {priced.lossOf(exit, priced.facing(exit), entry, priced.facing(entry)), exit, entry});
        };
        for (int unit : members)
            for (int entry : space.near(exitSide(unit))) consider(exitSide(unit), entry);
        // If the near sides offer only closed legs or other groups, a far one may do better.
        if (std::get<0>(best) >= kDearestLeg)
            for (int unit : members)
                for (int other = 0; other < space.size(); ++other) consider(exitSide(unit), entrySide(other));

        const auto [loss, exit, entry] = best;
        const Edge removed[] = {{exit, priced.facing(exit)}, {entry, priced.facing(entry)}};
        const Edge added[] = {{exit, entry}, {priced.facing(exit), priced.facing(entry)}};
        priced.exchange(removed, added, 2);
        priced.keep();
        const int host = subtourOf[clusterOfSide(entry)];
        for (int unit : members) subtourOf[unit] = host;
        subtours[host].insert(subtours[host].end(), members.begin(), members.end());
        members.clear();
    }
    Order order;
    priced.traceFromFirst(order);
    return order;
}

}  // namespace directed
