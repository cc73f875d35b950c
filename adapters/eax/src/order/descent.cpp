#include "order/descent.h"

#include "local/tour.h"

namespace {

constexpr int kLongestShift = 2;
constexpr Work kWorkOfACluster = 2500;
constexpr int kBreadth = 7, kSecondBreadth = 5;  // candidates that are tried

class Descent {
public:
    Descent(const OrderLayout& layout, const Neighbours& candidates, const Order& order)
        : candidates_(candidates),
          nested_(layout.junctions.coarse().clusters > 1),
          priced_(layout, order),
          presents_(2 * order.size(), kInfinite),
          awake_(order.size(), true),
          queue_(order) {
        tour_.assign(order);
    }

    Order run(Random& random, const Control& control) {
        random.shuffle(queue_);
        int head = 0;
        for (; head < count(queue_) && (head % 256 != 0 || !control.halted()); ++head) {
            const int cluster = queue_[head];
            awake_[cluster] = false;
            for (const bool forwards : {true, false})
                if (reconnect(cluster, forwards) || shift(cluster, forwards)) break;
        }
        control.addWork(head * kWorkOfACluster);
        return tour_.order();
    }

private:
    Neighbours::List near(int cluster, int most) const {
        const auto list = candidates_.of(cluster);
        return {list.first, nested_ ? list.last : list.first + std::min(list.size(), most)};
    }

    // The cost of the junction that this side has now.
    Cost present(int side) {
        if (presents_[side] == kInfinite)
            presents_[side] = presents_[priced_.facing(side)] = priced_.joinCost(side, priced_.facing(side));
        return presents_[side];
    }

    // Makes the move of Tour::exchange, if that gains.
    bool attempt(int t1, int t2, int t3, int t4, int t5 = kNone, int t6 = kNone) {
        const int edges = t5 == kNone ? 2 : 3;
        const Edge removed[] = {{t1, t2}, {t3, t4}, {t5, t6}};
        const Edge added[] = {{t2, t3}, {t4, t5 == kNone ? t1 : t5}, {t6, t1}};
        if (priced_.exchange(removed, added, edges) <= 0) {
            priced_.undo();
            return false;
        }
        priced_.forChangedSides(
            [&](int side) { presents_[side] = presents_[priced_.facing(side)] = kInfinite; });
        priced_.keep();
        tour_.exchange(t1, t2, t3, t4, t5, t6);
        tour_.keep();
        for (int edge = 0; edge < edges; ++edge)
            for (int cluster : {removed[edge].a, removed[edge].b})
                if (!std::exchange(awake_[cluster], true)) queue_.push_back(cluster);
        return true;
    }

    // Tries 2-opt and sequential 3-opt moves that cut the junction before `t2`. Each new junction is first
    // priced
    // by itself, which is right if the pieces are long.
    bool reconnect(int t2, bool forwards) {
        const int t1 = tour_.step(t2, !forwards);
        const int s1 = priced_.sideTowards(t1, t2), s2 = priced_.facing(s1);
        const Cost gain2 = present(s1);
        for (const auto& [estimate, t3] : near(t2, kBreadth)) {
            if (t3 == t1 || t3 == tour_.step(t2, forwards)) continue;
            for (const bool closable : {true, false}) {
                const int t4 = tour_.step(t3, forwards != closable);
                const int s3 = priced_.sideTowards(t3, t4), s4 = priced_.facing(s3);
                const Cost gain3 = gain2 - priced_.joinCost(s2, s3, gain2);
                if (gain3 <= 0 || t4 == t1) continue;
                const Cost gain4 = gain3 + present(s3);
                if (closable && priced_.joinCost(s4, s1, gain4) < gain4 && attempt(t1, t2, t3, t4))
                    return true;
                if (finish(t1, t2, t3, t4, gain4)) return true;
            }
        }
        return false;
    }

    // Tries the third exchange of a 3-opt move.
    bool finish(int t1, int t2, int t3, int t4, Cost gain4) {
        const bool forwards = tour_.next(t1) == t2, closable = tour_.step(t4, forwards) == t3;
        const int s1 = priced_.sideTowards(t1, t2), s4 = priced_.sideTowards(t4, t3);
        for (const auto& [estimate, t5] : near(t4, kSecondBreadth)) {
            if (t5 == tour_.next(t4) || t5 == tour_.previous(t4) || t5 == t1 || t5 == t2) continue;
            const bool inside = tour_.between(t2, t5, t3, forwards);
            for (const bool ahead : {true, false}) {
                if (closable ? ahead != inside : !inside) continue;
                const int t6 = tour_.step(t5, forwards == ahead);
                if (t6 == t1) continue;
                const int s5 = priced_.sideTowards(t5, t6), s6 = priced_.facing(s5);
                const Cost gain5 = gain4 - priced_.joinCost(s4, s5, gain4);
                if (gain5 <= 0) continue;
                const Cost gain6 = gain5 + present(s5);
                if (priced_.joinCost(s6, s1, gain6) < gain6 && attempt(t1, t2, t3, t4, t5, t6)) return true;
            }
        }
        return false;
    }

    // Puts a short stretch that begins at `first` between two other clusters.
    bool shift(int first, bool forwards) {
        const int before = tour_.step(first, !forwards);
        const int entry = priced_.sideTowards(first, before), outer = priced_.facing(entry);
        const int via[kLongestShift] = {entry, priced_.facing(oppositeSide(entry))};
        for (int length = 1, last = first; length <= kLongestShift;
             ++length, last = tour_.step(last, forwards)) {
            const int after = tour_.step(last, forwards), beyond = priced_.sideTowards(after, last);
            const Cost through = priced_.joinCostVia(outer, via, length, beyond);
            const Cost gain = through - priced_.joinCost(outer, beyond, through);
            if (gain <= 0) continue;
            for (const auto& [estimate, host] : near(first, kBreadth)) {
                if (host == before || tour_.between(first, host, last, forwards)) continue;
                for (const bool ahead : {true, false}) {
                    const int other = tour_.step(host, forwards == ahead);
                    if (other == last || other == before || (length == 1 && !ahead)) continue;
                    const int side = priced_.sideTowards(host, other), far = priced_.facing(side);
                    const bool touches = host == after || other == after;
                    const Cost bar = gain + present(side);
                    if ((touches || priced_.joinCostVia(side, via, length, far, bar) < bar) &&
                        attempt(before, first, host, other, last, after))
                        return true;
                }
            }
        }
        return false;
    }

    const Neighbours& candidates_;
    const bool nested_;  // then the last candidates lie in other groups, and cannot be spared
    PricedOrder priced_;
    Tour tour_;
    std::vector<Cost> presents_;  // by side; kInfinite until it is needed
    std::vector<char> awake_;
    std::vector<int> queue_;
};

}  // namespace

Order descend(const OrderLayout& layout, const Neighbours& candidates, const Order& order, Random& random,
              const Control& control) {
    return Descent(layout, candidates, order).run(random, control);
}
