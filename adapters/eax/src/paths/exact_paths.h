// ExactPaths finds the shortest path through a small cluster between any two of its stops, by the dynamic
// program of Held and Karp. It solves for eight first stops at once, one in each lane.
#pragma once

#include <array>

#include "paths/lanes.h"

constexpr int kMostExactStops = 12;

// A dearer leg, such as a closed one, counts as this much. A path of such legs is still possible.
constexpr Cost32 kDearestLeg = kImpossible / kMostExactStops;

class ExactPaths {
public:
    // `cost` takes stops from 0 to `size` - 1. If it is ever negative, all legs are raised alike.
    template <typename LegCost>
    void pose(int size, LegCost cost) {
        assert(size >= 2 && size <= kMostExactStops);
        size_ = size;
        Cost32 least = 0;
        for (int to = 0; to < size; ++to) {
            for (int from = 0; from < size; ++from) {
                const Cost leg =
                    from == to ? 0 : std::clamp<Cost>(cost(from, to), -kDearestLeg / 2, kDearestLeg);
                into_[to][from] = static_cast<Cost32>(leg);
                least = std::min(least, into_[to][from]);
            }
        }
        for (int to = 0; to < size; ++to)
            for (int from = 0; from < size; ++from)
                into_[to][from] = std::min(into_[to][from] - least, kDearestLeg);
    }

    Cost32 leg(int from, int to) const { return into_[to][from]; }

    // Finds the paths that begin at stops `first` to `first` + 7. Lane 0 is then that of `first`.
    void solveFrom(int first);
    Cost32 length(int lane, int last) const { return best_[index((1u << size_) - 1, last)].of[lane]; }

    // Appends the stops of the shortest path, each raised by `base`.
    void append(int entry, int exit, Stop base, Order& order);

private:
    std::size_t index(unsigned subset, int last) const { return std::size_t{subset} * size_ + last; }
    void turnLegsRound();

    int size_ = 0;
    std::array<std::array<Cost32, kMostExactStops>, kMostExactStops>
        into_{};               // by a leg's end, then its start
    std::vector<Lanes> best_;  // by subset and last stop
};
