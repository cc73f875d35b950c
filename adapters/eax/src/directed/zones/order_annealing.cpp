#include "directed/zones/order_annealing.h"

#include "directed/model/sequence.h"

namespace directed {

namespace {

// The ends of a longer run hardly depend on each other, so each is priced by itself.
constexpr int kLongestWalkedRun = 2;

// Two quick tests come before a move is priced. These say in temperatures by how much each may misjudge it.
constexpr double kEstimateDoubt = 15;
constexpr double kCheapestLegDoubt = 5;

constexpr int kTurningPercent = 30;

// A start that breaks hard rules mends the cheapest way if their price rises slowly. These are in
// temperatures.
constexpr double kFirstRulePrice = 4;
constexpr double kLastRulePrice = 2000;

constexpr int kStepsPerTemperature = 64;
constexpr Work kWorkOfAStep = 150;
constexpr Work kWorkOfAClause = 10;

class OrderAnnealing {
public:
    OrderAnnealing(const OrderSpace& space, const Order& start, Random& random)
        : space_(space),
          random_(random),
          priced_(space.layout(), start),
          units_(start),
          arrivals_(start.size()),
          penalty_(penalty(space.clauses(), units_)) {}

    ScoredOrder cool(Cooling cooling, const Control& control) {
        ScoredOrder best{units_.order(), score()};
        const bool mending = penalty_.broken > 0;
        const int levels = units_.size() < 3 ? 0 : cooling.steps / kStepsPerTemperature;
        for (int level = 0; level < levels && !control.halted(); ++level) {
            const double progress = static_cast<double>(level) / levels;
            const double temperature = cooling.hot * std::pow(cooling.cold / cooling.hot, progress);
            if (mending) {
                const double price = kFirstRulePrice * std::pow(kLastRulePrice / kFirstRulePrice, progress);
                rulePrice_ = static_cast<Cost>(price * temperature) + 1;
            }
            for (int step = 0; step < kStepsPerTemperature; ++step)
                if (attempt(draw(), temperature) && score() < best.score) best = {units_.order(), score()};
        }
        control.addWork(cooling.steps * kWorkOfAStep + clausesChecked_ * kWorkOfAClause);
        return best;
    }

private:
    // What the junction into a unit costs now, by itself and with the way through the unit.
    struct Arrival {
        Cost join = kInfinite;  // until it is needed
        Cost step = 0;
    };

    // The places of a run of units, in the present order.
    struct Run {
        int first, last;
        bool reversed;

        bool walked() const { return reversed || last - first < kLongestWalkedRun; }
    };

    Score score() const { return penalty_ + priced_.length() / 2; }
    Cost priceOf(Score rules) const { return rules.value + rules.broken * rulePrice_; }
    int entryAt(int place) const { return entrySide(units_.at(place)); }
    int exitAt(int place) const { return exitSide(units_.at(place)); }

    const Arrival& arrivalAt(int place) {
        Arrival& arrival = arrivals_[units_.at(place)];
        if (arrival.join == kInfinite) {
            arrival.join = priced_.joinCost(exitAt(place - 1), entryAt(place));
            arrival.step = priced_.stepCost(entryAt(place));
        }
        return arrival;
    }

    // A cut lies after its place. This one lets the unit before or after the given cut join one near it.
    int cutNear(int cut, bool turning) {
        const bool leaving = random_.below(2) == 0;
        const Order& near = space_.near(leaving ? exitAt(cut) : entryAt(cut + 1));
        const int rank = random_.below(1 + random_.below(count(near)));
        const int unit = clusterOfSide(near[rank]);
        return leaving == turning ? units_.place(unit) : units_.placeEntered(unit) - 1;
    }

    Move draw() {
        const int size = units_.size();
        const bool turning = random_.below(100) < kTurningPercent;
        const int a = random_.below(size);
        const int b = random_.below(8) == 0 ? random_.below(size) : cutNear(a, turning);
        if (turning && random_.below(2) == 0) return Move::reversal(a, b);
        const int shift = (1 + random_.below(3)) * (2 * random_.below(2) - 1);
        const int c = random_.below(2) == 0 ? cutNear(b, turning && random_.below(2) == 0)
                                            : std::clamp(a + shift, 0, size - 1);
        const int i = std::min({a, b, c});
        const int k = std::max({a, b, c});
        if (a == b || b == c || a == c) return Move::reversal(i, turning ? k : i);
        const bool flipFirst = turning && random_.below(2) == 0;
        return {i, a + b + c - i - k, k, flipFirst, turning && !flipFirst};
    }

    // Nearly what the move adds to the length. Any answer of `bar` or more means that it adds at least that.
    Cost lossOf(const Move& move, Cost bar, double temperature) {
        if (units_.change(move, [&](int from, int to) { return space_.guess(from, to); }) >=
            bar + static_cast<Cost>(kEstimateDoubt * temperature))
            return bar;
        const Run both[] = {{move.j + 1, move.k, move.flipSecond}, {move.i + 1, move.j, move.flipFirst}};
        const Run* const runs = both + (move.j == move.k);
        Cost before = arrivalAt(move.k + 1).join;
        for (const Run* run = runs; run != std::end(both); ++run)
            before += run->walked() ? arrivalAt(run->first).step : arrivalAt(run->first).join;
        Cost least = 0;
        units_.forJoins(
            move, [&](int from, int to) { least += priced_.leastJoinCost(exitSide(from), entrySide(to)); });
        if (least - before >= bar + static_cast<Cost>(kCheapestLegDoubt * temperature)) return bar;

        for (const Run* run = runs; run != std::end(both); ++run)
            for (int place = run->first + 1; place <= run->last && run->walked(); ++place)
                before += arrivalAt(place).step;
        Cost loss = -before;
        int side = exitAt(move.i);
        via_.clear();
        for (const Run* run = runs; run != std::end(both); ++run) {
            if (run->walked()) {
                for (int step = 0; step <= run->last - run->first; ++step)
                    via_.push_back(entryAt(run->reversed ? run->last - step : run->first + step));
                continue;
            }
            loss += priced_.joinCostVia(side, via_.data(), count(via_), entryAt(run->first));
            side = exitAt(run->last);
            via_.clear();
        }
        return loss + priced_.joinCostVia(side, via_.data(), count(via_), entryAt(move.k + 1));
    }

    // Returns what the move truly adds to the length.
    Cost exchange(const Move& move) {
        removed_.clear();
        added_.clear();
        units_.forCuts(move, [&](int from, int to) { removed_.push_back({exitSide(from), entrySide(to)}); });
        units_.forJoins(move, [&](int from, int to) { added_.push_back({exitSide(from), entrySide(to)}); });
        for (const Run run :
             {Run{move.i + 1, move.j, move.flipFirst}, Run{move.j + 1, move.k, move.flipSecond}}) {
            for (int place = run.first; place < run.last && run.reversed; ++place) {
                removed_.push_back({exitAt(place), entryAt(place + 1)});
                added_.push_back({exitAt(place + 1), entryAt(place)});
            }
        }
        return -priced_.exchange(removed_.data(), added_.data(), count(added_)) / 2;
    }

    bool attempt(const Move& move, double temperature) {
        if (move.k - move.i < 2) return false;
        // The move may mend every rule that is broken now.
        const Cost bar = tolerance(temperature, random_) + priceOf(penalty_) + 1;
        const Cost loss = lossOf(move, bar, temperature);
        if (loss >= bar) return false;
        clausesChecked_ += count(space_.clauses());
        const Score after = penalty(space_.clauses(), Moved{units_, move});
        if (loss + priceOf(after) >= bar) return false;
        if (exchange(move) + priceOf(after) >= bar) {
            priced_.undo();
            return false;
        }
        priced_.forChangedSides([&](int side) {
            arrivals_[clusterOfSide(side)] = {};
            arrivals_[clusterOfSide(priced_.facing(side))] = {};
        });
        priced_.keep();
        units_.apply(move);
        penalty_ = after;
        return true;
    }

    const OrderSpace& space_;
    Random& random_;
    PricedOrder priced_;
    Sequence units_;
    std::vector<Arrival> arrivals_;  // by unit
    Score penalty_;                  // for the rules that the order breaks
    Cost rulePrice_ = kBrokenRulePrice;
    Work clausesChecked_ = 0;
    Order via_;
    std::vector<Edge> removed_, added_;
};

}  // namespace

// The median leaves out closed legs, and the bonuses of rules.
double typicalOrderLoss(const OrderSpace& space, const Order& order) {
    constexpr int kRanks = 5;
    const PricedOrder priced(space.layout(), order);
    const auto shares = [&](int side, int other) { return space.sides().shares(side, other); };
    std::vector<Cost> gaps;
    for (int unit : order) {
        const int a = exitSide(unit);
        const int b = priced.facing(a);
        std::vector<Cost> losses;
        for (int c : space.near(a)) {
            const int d = priced.facing(c);
            if (c == b || d == oppositeSide(b)) continue;
            const int splits = shares(a, c) + shares(b, d) - shares(a, b) - shares(c, d);
            losses.push_back((priced.lossOf(a, b, c, d) - splits * kSplitPrice) / 2);
        }
        std::sort(losses.begin(), losses.end());
        for (int rank = 1; rank < std::min(count(losses), kRanks); ++rank)
            if (losses[rank] > losses[rank - 1]) gaps.push_back(losses[rank] - losses[rank - 1]);
    }
    if (gaps.empty()) return 1;
    std::nth_element(gaps.begin(), gaps.begin() + count(gaps) / 2, gaps.end());
    return static_cast<double>(gaps[count(gaps) / 2]);
}

ScoredOrder annealOrder(const OrderSpace& space, const Order& start, Cooling cooling, Random& random,
                        const Control& control) {
    assert(start.front() == 0);
    return OrderAnnealing(space, start, random).cool(cooling, control);
}

}  // namespace directed
