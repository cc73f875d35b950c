#include "local/lin_kernighan.h"

namespace {
constexpr int kStopsBetweenClockReadings = 256;
constexpr Work kWorkPerChainStep = 200;
}  // namespace

LinKernighan::LinKernighan(const Problem& problem, const Neighbours& neighbours, const Control& control,
                           int depth)
    : problem_(problem),
      neighbours_(neighbours),
      control_(control),
      depth_(depth),
      awake_(problem.size(), false) {}

void LinKernighan::optimise(const Order& order, Random& random) {
    tour.assign(order);
    for (Stop stop : order) wake(stop);
    random.shuffle(queue_);
    descend();
    tour.keep();
}

Cost LinKernighan::descend() {
    Cost total = 0;
    bool halted = false;
    for (int head = 0; head < count(queue_); ++head) {
        const Stop t1 = queue_[head];
        awake_[t1] = false;
        halted = halted || ((head + 1) % kStopsBetweenClockReadings == 0 && control_.halted());
        if (halted) continue;
        Cost gain = chain(t1, tour.next(t1));
        if (gain == 0) gain = chain(t1, tour.previous(t1));
        total += gain;
    }
    control_.addWork(kWorkPerChainStep * depth_ * count(queue_));
    visited.swap(queue_);
    queue_.clear();
    return total;
}

// Removes the edge (t1, t2) and makes moves until the tour is shorter. If that fails, it takes them back.
Cost LinKernighan::chain(Stop t1, Stop t2) {
    const int mark = tour.mark();
    added_.clear();
    if (mustStay(t1, t2)) return 0;
    Cost gain = problem_.cost(t1, t2);
    for (int step = 1; step <= depth_; ++step) {
        const Move move = step == depth_ ? bestMove<true>(t1, t2, gain) : bestMove<false>(t1, t2, gain);
        if (move.t3 == kNone) break;
        tour.exchange(t1, t2, move.t3, move.t4, move.t5, move.t6);
        added_.emplace_back(t2, move.t3);
        added_.emplace_back(move.t4, move.t5 == kNone ? t1 : move.t5);
        if (move.closes) {
            added_.emplace_back(t1, move.t5 == kNone ? t1 : move.t6);
            for (const auto& [a, b] : added_) {
                wake(a);
                wake(b);
            }
            return move.gain;
        }
        t2 = move.t6;
        gain = move.gain;
    }
    tour.undoTo(mark);
    return 0;
}

inline bool LinKernighan::mustStay(Stop a, Stop b) const {
    for (const auto& [first, second] : added_)
        if (isSameEdge(first, second, a, b)) return true;
    return isPinned(a, b);
}

// Returns the first move that shortens the tour. If there is none and the chain may go on, it returns the
// move that leaves the most gain.
template <bool kMustClose>
LinKernighan::Move LinKernighan::bestMove(Stop t1, Stop t2, Cost gain) const {
    const bool forwards = tour.next(t1) == t2;
    const Stop after2 = tour.step(t2, forwards);
    Move best;
    const auto closes = [&](Stop t3, Stop t4, Stop t5, Stop t6, Cost gain5) __attribute__((always_inline)) {
        const Cost gain6 = gain5 + problem_.cost(t5, t6), closed = gain6 - problem_.cost(t6, t1);
        if (closed <= 0 && (kMustClose || gain6 <= best.gain)) return false;
        const auto onward = neighbours_.of(t6);
        if (gain6 <= (onward.size() ? onward.first->cost : 0) || mustStay(t5, t6)) return false;
        best = {t3, t4, t5, t6, closed > 0 ? closed : gain6, closed > 0};
        return best.closes;
    };
    for (const auto& [cost23, t3] : neighbours_.of(t2)) {
        if (cost23 >= gain) break;
        if ((t3 == t1) | (t3 == after2)) continue;
        const Stop before3 = tour.step(t3, !forwards), after3 = tour.step(t3, forwards);
        if (const Stop t4 = before3; !mustStay(t3, t4)) {
            const Cost gain4 = gain - cost23 + problem_.cost(t3, t4);
            if (const Cost closed = gain4 - problem_.cost(t4, t1); closed > 0)
                return {t3, t4, kNone, kNone, closed, true};
            const Stop before4 = tour.step(t4, !forwards);
            for (const auto& [cost45, t5] : neighbours_.of(t4)) {
                if (cost45 >= gain4) break;
                if ((t5 == t3) | (t5 == before4) | (t5 == t1)) continue;
                const Stop t6 = tour.step(t5, forwards == tour.between(t2, t5, t3, forwards));
                if (closes(t3, t4, t5, t6, gain4 - cost45)) return best;
            }
        }
        // The stops t2..t3 then form a loop, which t5 must open. If t4 is t1, that stop moves alone.
        if (const Stop t4 = after3; !mustStay(t3, t4)) {
            const Cost gain4 = gain - cost23 + problem_.cost(t3, t4);
            for (const auto& [cost45, t5] : neighbours_.of(t4)) {
                if (cost45 >= gain4) break;
                if ((t5 == t3) | !tour.between(t2, t5, t3, forwards)) continue;
                if (closes(t3, t4, t5, tour.step(t5, forwards), gain4 - cost45) ||
                    (t5 != t2 && closes(t3, t4, t5, tour.step(t5, !forwards), gain4 - cost45)))
                    return best;
            }
        }
    }
    return best;
}
