#include "paths/exact_paths.h"

namespace {

using Costs = std::array<std::array<Cost32, kMostExactStops>, kMostExactStops>;

WITH_AVX2 void extendPaths(const Costs& into, int size, Lanes* best) {
    for (unsigned subset = 1; subset + 1 < 1u << size; ++subset) {
        int lasts[kMostExactStops], held = 0;
        for (unsigned rest = subset; rest; rest &= rest - 1) lasts[held++] = __builtin_ctz(rest);
        const Lanes* paths = best + subset * size;
        for (unsigned rest = ~subset & ((1u << size) - 1); rest; rest &= rest - 1) {
            const int next = __builtin_ctz(rest);
            Lanes least;
            least.fill(kImpossible);
            for (int index = 0; index < held; ++index)
                least.lowerTo(paths[lasts[index]].of + into[next][lasts[index]]);
            best[(subset | 1u << next) * size + next] = least;
        }
    }
}

}  // namespace

void ExactPaths::solveFrom(int first) {
    if (best_.size() < index(1u << size_, 0)) best_.resize(index(1u << size_, 0));
    for (int stop = 0; stop < size_; ++stop) {
        Lanes& alone = best_[index(1u << stop, stop)];
        alone.fill(kImpossible);
        if (stop >= first && stop < first + kLanes) alone.of[stop - first] = 0;
    }
    extendPaths(into_, size_, best_.data());
}

void ExactPaths::turnLegsRound() {
    for (int to = 0; to < size_; ++to)
        for (int from = 0; from < to; ++from) std::swap(into_[to][from], into_[from][to]);
}

// A path is traced from its far end, so the paths are solved backwards from the exit.
void ExactPaths::append(int entry, int exit, Stop base, Order& order) {
    assert(entry != exit);
    turnLegsRound();
    solveFrom(exit);
    turnLegsRound();
    order.push_back(base + entry);
    int stop = entry;
    for (unsigned subset = ((1u << size_) - 1) ^ 1u << entry; subset; subset ^= 1u << stop) {
        std::pair<Cost32, int> best{2 * kImpossible, kNone};
        for (int next = 0; next < size_; ++next)
            if (subset >> next & 1)
                best = std::min(best, {best_[index(subset, next)].of[0] + leg(stop, next), next});
        stop = best.second;
        order.push_back(base + stop);
    }
}
