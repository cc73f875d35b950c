// The types in which every part of the program speaks of stops, costs and tours.
#pragma once

#include <cassert>
#include <cstdint>
#include <limits>
#include <vector>

using Stop = std::int32_t;
using Cost = std::int64_t;
using Order = std::vector<Stop>;  // a closed tour: each stop once

constexpr Stop kNone = -1;  // no stop, and no index
constexpr Cost kInfinite = std::numeric_limits<Cost>::max() / 2;

// The size as an int.
template <typename Container>
int count(const Container& items) {
    return static_cast<int>(items.size());
}

// The stops from 0 to size - 1, in that order.
inline Order identityOrder(int size) {
    Order order(size);
    for (Stop stop = 0; stop < size; ++stop) order[stop] = stop;
    return order;
}
