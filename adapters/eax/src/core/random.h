// Random is a small generator (SplitMix64) that gives the same numbers on every platform.
#pragma once

#include <utility>

#include "core/types.h"

class Random {
public:
    explicit Random(std::uint64_t seed) : state_(seed) {}

    // A generator for one task, so that results do not depend on which thread runs it.
    Random(std::uint64_t seed, int task) : state_(Random(seed + static_cast<std::uint64_t>(task)).next()) {}

    std::uint64_t next() {
        std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
        bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
        return bits ^ (bits >> 31);
    }

    int below(int bound) {
        assert(bound >= 0);
        return static_cast<int>((next() >> 32) * static_cast<std::uint64_t>(bound) >> 32);
    }

    template <typename Item>
    void shuffle(std::vector<Item>& items) {
        for (int last = count(items) - 1; last > 0; --last) std::swap(items[last], items[below(last + 1)]);
    }

private:
    std::uint64_t state_;
};
