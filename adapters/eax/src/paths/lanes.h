// This file has the vector type that holds eight 32-bit costs, and the (min, +) arithmetic on it from which
// the dynamic programs over clusters are built.
#pragma once

#include <algorithm>
#include <cassert>

#include "core/types.h"

// A function so marked is also compiled for AVX2, and the processor picks when the program starts.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__)
#define WITH_AVX2 [[gnu::target_clones("avx2", "default")]]
#else
#define WITH_AVX2
#endif

using Cost32 = std::int32_t;  // A scaled cost, less a part that its whole table shares.

constexpr int kLanes = 8;
constexpr Cost32 kImpossible = 1 << 28;  // Seven of these can be added without overflow.

struct alignas(32) Lanes {
    using Vector = Cost32 __attribute__((vector_size(32)));
    Vector of;

    [[gnu::always_inline]] void fill(Cost32 value) { of = Vector{} + value; }
    [[gnu::always_inline]] void lowerTo(const Vector& other) { of = other < of ? other : of; }

    [[gnu::always_inline]] bool equals(const Lanes& other) const {
        using Words = std::uint64_t __attribute__((vector_size(32)));
        const auto apart = reinterpret_cast<Words>(of ^ other.of);
        return (apart[0] | apart[1] | apart[2] | apart[3]) == 0;
    }

    [[gnu::always_inline]] Cost32 least() const {
        Lanes folded = *this;
#ifdef __clang__
        for (int lane = 1; lane < kLanes; ++lane) folded.of[0] = std::min(folded.of[0], of[lane]);
#else
        folded.lowerTo(__builtin_shuffle(folded.of, Vector{4, 5, 6, 7, 0, 1, 2, 3}));
        folded.lowerTo(__builtin_shuffle(folded.of, Vector{2, 3, 0, 1, 6, 7, 4, 5}));
        folded.lowerTo(__builtin_shuffle(folded.of, Vector{1, 0, 3, 2, 5, 4, 7, 6}));
#endif
        return folded.of[0];
    }
};

inline Lanes impossible() {
    Lanes lanes;
    lanes.fill(kImpossible);
    return lanes;
}

constexpr int blocksFor(int costs) { return (costs + kLanes - 1) / kLanes; }

// The same costs as one array.
inline const Cost32* flat(const Lanes* lanes) { return reinterpret_cast<const Cost32*>(lanes); }
inline Cost32* flat(Lanes* lanes) { return reinterpret_cast<Cost32*>(lanes); }

// A table lies block by block: all rows of its first eight columns, then all rows of the next eight.
constexpr int cellAt(int rows, int row, int column) {
    return (column / kLanes * rows + row) * kLanes + column % kLanes;
}

// to[column] = the least of from[row] + table[row][column], and at most kImpossible.
// Eight rows are read whatever their number, which saves a branch: so `from` is filled up with kImpossible,
// and kLanes blocks that hold no negative cost follow the last table of an array.
[[gnu::always_inline]] inline void minPlus(const Lanes* from, int rows, const Lanes* table, int blocks,
                                           Lanes* to) {
    assert(rows > 0 && blocks > 0);
    const Cost32* costs = flat(from);
    const Lanes* const end = to + blocks;
    do {
        Lanes even, odd{table[1].of + costs[1]};
        even.fill(kImpossible);
        even.lowerTo(table[0].of + costs[0]);
#pragma GCC unroll 3
        for (int row = 2; row < kLanes; row += 2) {
            even.lowerTo(table[row].of + costs[row]);
            odd.lowerTo(table[row + 1].of + costs[row + 1]);
        }
        for (int row = kLanes; row < rows; row += 2) {
            even.lowerTo(table[row].of + costs[row]);
            odd.lowerTo(table[row + 1].of + costs[row + 1]);
        }
        even.lowerTo(odd.of);
        *to = even;
        table += rows;
    } while (++to != end);
}

// The least sum of two costs in the same place.
[[gnu::always_inline]] inline Cost32 leastSum(const Lanes* some, const Lanes* others, int blocks) {
    Lanes least{some[0].of + others[0].of};
    for (int block = 1; block < blocks; ++block) least.lowerTo(some[block].of + others[block].of);
    return least.least();
}

// Lowers all the costs until the least is 0, and returns by how much. Impossible ones stay so.
[[gnu::always_inline]] inline Cost32 normalise(Lanes* costs, int blocks) {
    Lanes lowest = costs[0];
    for (int block = 1; block < blocks; ++block) lowest.lowerTo(costs[block].of);
    const Cost32 least = lowest.least();
    for (int block = 0; block < blocks; ++block) costs[block].of -= (costs[block].of < kImpossible) & least;
    return least;
}
