#include "directed/zones/ordering.h"

namespace directed {

namespace {

constexpr int kAnchors = 4;  // of one cooling, if there is no depot
constexpr int kTriesPerStep = 8;
constexpr int kLongOrder = 46;
constexpr double kDoubt = 5;  // in temperatures: by how much the lightest arcs may misjudge a move

// An order of the units that begins at a fixed stop.
class Chain {
public:
    Chain(const Zoning& zoning, Passage& passage, const Order& tour, Random& random)
        : zoning_(zoning), passage_(passage), random_(random), entry_(tour[0]), reached_(zoning.size()) {
        Order order;
        for (int place = 0; place < count(tour); place += zoning.stops(order.back()).size())
            order.push_back(zoning.unitOf(tour[place]));
        units_.assign(order);
        // A table of a large zone may know no path from the entry that the tour has.
        const Group first = zoning.stops(order[0]);
        for (int tries = 0; !hasPathFrom(entry_); ++tries) entry_ = first.begin + tries;
        charges_ = penalty(zoning.clauses(), units_);
        trace(0);
    }

    Order cool(Cooling cooling, const Control& control) {
        Sequence best = units_;
        Score least = charges_ + weight_;
        const double factor = std::pow(cooling.cold / cooling.hot, 1.0 / std::max(cooling.steps, 1));
        double temperature = cooling.hot;
        for (int step = 0; step < cooling.steps && units_.size() > 2; ++step, temperature *= factor) {
            if (step % 64 == 0 && control.halted()) break;
            if (passage_.tidy()) trace(0);
            for (int tries = 0; tries < kTriesPerStep; ++tries)
                if (const Move move = draw(); keepsClusters(move)) {
                    const Cost tolerated = tolerance(temperature, random_);
                    if (!looksBad(move, tolerated + static_cast<Cost>(kDoubt * temperature)))
                        attempt(move, tolerated);
                    break;
                }
            if (charges_ + weight_ < least) {
                least = charges_ + weight_;
                best = units_;
            }
        }
        return passage_.unfold(best, entry_);
    }

private:
    bool hasPathFrom(Stop entry) const {
        const Paths& paths = zoning_.paths(zoning_.unitOf(entry));
        const Cost* weights = paths.weightsFrom(entry - paths.zone().begin);
        return *std::min_element(weights, weights + paths.zone().size()) < kInfinite;
    }

    void trace(int first) {
        if (first == 0) reached_[first++] = passage_.enter(entry_);
        for (int place = first; place < units_.size(); ++place) {
            reached_[place] = passage_.next(reached_[place - 1].state, units_.at(place));
            reached_[place].weight += reached_[place - 1].weight;
        }
        weight_ = reached_.back().weight + passage_.close(reached_.back().state, entry_);
    }

    // A cut next to a unit that lies near one at the given cut.
    int cutNear(int cut) {
        const int side = random_.below(2);
        const Order& near = zoning_.near(units_.at(cut + side));
        const int unit = near[random_.below(count(near))];
        return random_.below(2) == 0 ? units_.place(unit) : units_.placeEntered(unit) - 1;
    }

    Move draw() {
        const int size = units_.size(), kind = random_.below(8);
        const int a = random_.below(size), b = random_.below(4) == 0 ? random_.below(size) : cutNear(a);
        if (kind < 2) return Move::reversal(a, b);
        const int length = 1 + random_.below(3);
        const int c =
            kind < 5 ? cutNear(b) : std::clamp(random_.below(2) == 0 ? a + length : a - length, 0, size - 1);
        const int i = std::min({a, b, c}), k = std::max({a, b, c}), flip = random_.below(4);
        if (a == b || b == c || a == c) return Move::reversal(i, k);
        return {i, a + b + c - i - k, k, flip == 0, flip == 1};
    }

    bool keepsClusters(const Move& move) const {
        return move.k - move.i > 1 && units_.change(move, [&](int from, int to) {
            return zoning_.exits(from, to) + zoning_.exits(to, from);
        }) == 0;
    }

    // In a long order a move is dear to price, so the lightest arcs between the units judge it first.
    bool looksBad(const Move& move, Cost tolerated) const {
        if (units_.size() < kLongOrder || charges_.broken > 0) return false;
        return units_.change(move, [&](int from, int to) { return zoning_.gap(from, to); }) >
               tolerated + charges_.value;
    }

    Cost weightAfter(const Move& move) {
        auto [state, weight] = reached_[move.i];
        const auto take = [&, &state = state, &weight = weight](int place) {
            const Passage::Step step = passage_.next(state, units_.at(place));
            state = step.state;
            weight += step.weight;
        };
        // Once the state is as before, so is the rest of a piece that keeps its direction.
        const auto run = [&, &state = state, &weight = weight](int first, int last, bool flipped) {
            for (int place = first; place <= last; ++place) {
                take(flipped ? first + last - place : place);
                if (flipped || state != reached_[place].state) continue;
                weight += reached_[last].weight - reached_[place].weight;
                state = reached_[last].state;
                return;
            }
        };
        run(move.j + 1, move.k, move.flipSecond);
        run(move.i + 1, move.j, move.flipFirst);
        run(move.k + 1, units_.size() - 1, false);
        const Passage::Step& last = reached_.back();
        return weight + (state == last.state ? weight_ - last.weight : passage_.close(state, entry_));
    }

    void attempt(const Move& move, Cost tolerated) {
        const Score limit = charges_ + weight_ + tolerated;
        const Cost weight = weightAfter(move);
        if (limit < Score{0, weight}) return;
        const Score charges = penalty(zoning_.clauses(), Moved{units_, move});
        if (limit < charges + weight) return;
        units_.apply(move);
        charges_ = charges;
        trace(move.i + 1);
    }

    const Zoning& zoning_;
    Passage& passage_;
    Random& random_;
    Stop entry_;
    Sequence units_;
    std::vector<Passage::Step> reached_;  // the state after each place, and the weight up to there
    Cost weight_ = 0;
    Score charges_;
};

}  // namespace

Tour reorder(const Context& context, const Zoning& zoning, Passage& passage, Order start, Cooling cooling,
             Random& random) {
    const Problem& problem = context.problem;
    const int parts = problem.hasDepot ? 1 : kAnchors;
    const double factor = std::pow(cooling.cold / cooling.hot, 1.0 / parts);
    // Without a depot, the entry that was fixed is set free by beginning elsewhere.
    for (int part = 0; part < 2 * parts - 1; ++part, cooling.hot *= factor) {
        if (!problem.hasDepot) start = zoning.fromEntry(start, random.below(count(start)));
        const Cooling share{part < parts ? cooling.steps / parts : 0, cooling.hot, cooling.hot * factor};
        start = Chain(zoning, passage, start, random).cool(share, context.control);
    }
    return {start, problem.score(start)};
}

}  // namespace directed
