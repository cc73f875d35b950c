// A tour as an array with the place of each stop, and the one kind of move by which the searches rearrange
// it.
#pragma once

#include <algorithm>
#include <cassert>

#include "core/types.h"

namespace directed {

// Cuts the tour after the places i < j ≤ k and swaps the two pieces between the cuts, each reversed or not.
// With j = k there is one piece, and the move is 2-opt.
struct Move {
    int i, j, k;
    bool flipFirst = false, flipSecond = false;

    static Move reversal(int one, int other) {
        return {std::min(one, other), std::max(one, other), std::max(one, other), true};
    }

    // Where the stop at a place goes.
    int target(int place) const {
        if (place <= i || place > k) return place;
        if (place <= j) return flipFirst ? k + i + 1 - place : place + k - j;
        return flipSecond ? k + i + 1 - place : place + i - j;
    }

    // Where the stop that comes to a place was.
    int source(int place) const { return Move{i, i + k - j, k, flipSecond, flipFirst}.target(place); }
};

class Sequence {
public:
    Sequence() = default;
    explicit Sequence(const Order& order) { assign(order); }

    void assign(const Order& order) {
        stops_ = order;
        stops_.push_back(order[0]);
        places_.resize(order.size());
        for (int place = 0; place < size(); ++place) places_[stops_[place]] = place;
    }

    int size() const { return count(places_); }
    Stop at(int place) const { return stops_[place]; }  // the first stop is also at size()
    int place(Stop stop) const { return places_[stop]; }
    // The place at which an arc into the stop ends: size() for the first stop.
    int placeEntered(Stop stop) const { return places_[stop] == 0 ? size() : places_[stop]; }
    Order order() const { return {stops_.begin(), stops_.end() - 1}; }

    // The caller must go on until the sequence is a permutation again.
    void put(int place, Stop stop) {
        stops_[place] = stop;
        places_[stop] = place;
    }

    void apply(const Move& move) {
        assert(0 <= move.i && move.i <= move.j && move.j <= move.k && move.k < size());
        const auto first = stops_.begin() + move.i + 1;
        const auto second = stops_.begin() + move.j + 1;
        const auto end = stops_.begin() + move.k + 1;
        if (move.flipFirst) std::reverse(first, second);
        if (move.flipSecond) std::reverse(second, end);
        std::rotate(first, second, end);
        for (int place = move.i + 1; place <= move.k; ++place) places_[stops_[place]] = place;
    }

    // Calls `visit(from, to)` for each arc that the move takes out.
    template <typename Visit>
    void forCuts(const Move& move, Visit visit) const {
        visit(at(move.i), at(move.i + 1));
        if (move.j < move.k) visit(at(move.j), at(move.j + 1));
        visit(at(move.k), at(move.k + 1));
    }

    // The same for each arc that it puts in.
    template <typename Visit>
    void forJoins(const Move& move, Visit visit) const {
        Stop last = at(move.i);
        if (move.j < move.k) {
            visit(last, at(move.flipSecond ? move.k : move.j + 1));
            last = at(move.flipSecond ? move.j + 1 : move.k);
        }
        visit(last, at(move.flipFirst ? move.j : move.i + 1));
        visit(at(move.flipFirst ? move.i + 1 : move.j), at(move.k + 1));
    }

    // By how much the move changes the sum of `measure(from, to)` over the arcs at its cuts.
    template <typename Measure>
    Cost change(const Move& move, Measure measure) const {
        Cost sum = 0;
        forJoins(move, [&](Stop from, Stop to) { sum += measure(from, to); });
        forCuts(move, [&](Stop from, Stop to) { sum -= measure(from, to); });
        return sum;
    }

private:
    Order stops_;
    std::vector<int> places_;
};

// A sequence as it would be after a move.
struct Moved {
    const Sequence& sequence;
    Move move;

    int size() const { return sequence.size(); }
    Stop at(int place) const { return sequence.at(move.source(place)); }
    int place(Stop stop) const { return move.target(sequence.place(stop)); }
};

}  // namespace directed
