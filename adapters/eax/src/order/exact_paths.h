// ExactPaths finds the shortest path through a small cluster between any two of its stops, by the dynamic
// program of Held and Karp. It solves for eight first stops at once, one in each lane.
#pragma once

#include <array>

#include "order/lanes.h"

constexpr int kMostExactStops = 12;

class ExactPaths {
public:
    static constexpr Cost32 kLongestEdge = kImpossible / kMostExactStops;

    // `cost` is symmetric, and takes stops from 0 to `size` - 1.
    template <typename EdgeCost>
    void pose(int size, EdgeCost cost) {
        assert(size >= 2 && size <= kMostExactStops);
        size_ = size;
        for (int a = 0; a < size; ++a)
            for (int b = 0; b < a; ++b)
                costs_[a][b] = costs_[b][a] = static_cast<Cost32>(std::min<Cost>(cost(a, b), kLongestEdge));
    }

    // Finds the paths that begin at stops `first` to `first` + 7. Lane 0 is then that of `first`.
    void solveFrom(int first);
    Cost32 length(int lane, int last) const { return best_[index((1u << size_) - 1, last)].of[lane]; }

    // Appends the stops of the shortest path, each raised by `base`.
    void append(int entry, int exit, Stop base, Order& order);

private:
    std::size_t index(unsigned subset, int last) const { return std::size_t{subset} * size_ + last; }

    int size_ = 0;
    std::array<std::array<Cost32, kMostExactStops>, kMostExactStops> costs_{};
    std::vector<Lanes> best_;  // by subset and last stop
};
