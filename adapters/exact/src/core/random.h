// Hashing and random numbers. Unlike those of the standard library, they are the same on every platform.
#pragma once

#include "core/types.h"

inline std::uint64_t hashCombine(std::uint64_t hash, std::uint64_t value) {
    hash = (hash ^ value) * 0x9e3779b97f4a7c15 + 0x7f4a7c15;
    hash = (hash ^ (hash >> 31)) * 0xbf58476d1ce4e5b9;
    return hash ^ (hash >> 29);
}

inline double fractionOf(std::uint64_t hash) { return static_cast<double>(hash >> 11) * 0x1p-53; }

class Random {
public:
    explicit Random(std::uint64_t seed) : seed_(hashCombine(seed, 1)) {}

    double fraction() { return fractionOf(hashCombine(seed_, ++count_)); }
    int below(int limit) { return static_cast<int>(fraction() * limit); }

    Ints permutation(int size) {
        Ints order(size);
        for (int next = 0; next < size; ++next) {
            order[next] = next;
            std::swap(order[next], order[below(next + 1)]);
        }
        return order;
    }

private:
    std::uint64_t seed_;
    std::uint64_t count_ = 0;
};
