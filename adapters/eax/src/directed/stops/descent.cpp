#include "directed/stops/descent.h"

namespace directed {

void Descent::wakeAll() {
    for (int place = route_.span().first; place < route_.span().last; ++place)
        wake(route_.sequence().at(place));
}

void Descent::apply(const Move& move) {
    route_.sequence().forCuts(move, [&](Stop from, Stop to) {
        wake(from);
        wake(to);
    });
    route_.apply(move);
}

void Descent::run(const Control* control) {
    penalty_.reset();
    bool halted = false;
    for (std::size_t next = 0; next < queue_.size(); ++next) {
        const Stop stop = queue_[next];
        queued_[stop] = false;
        // With very many clauses, a descent can take longer than the time that is left.
        if (control && next % 16 == 15 && !problem_.clauses.empty()) halted = control->halted();
        if (!halted && !reversePiece(stop)) swapPieces(stop);
    }
    queue_.clear();
}

bool Descent::attempt(const Move& move, Cost change) {
    if (problem_.windows) {
        const Cost late = route_.lateCost();
        if (change >= late) return false;
        change += route_.lateCostAfter(move, late - change) - late;
    }
    if (change >= 0 || !route_.allows(move)) return false;
    const Sequence& tour = route_.sequence();
    if (!penalty_) penalty_ = penalty(problem_.clauses, tour);
    const Score after = penalty(problem_.clauses, Moved{tour, move});
    if (!(after + change < *penalty_)) return false;
    penalty_ = after;
    apply(move);
    return true;
}

// Replaces the arc from the stop by a lighter one, then a second arc likewise, and closes the tour with a
// third.
bool Descent::swapPieces(Stop stop) {
    const Sequence& tour = route_.sequence();
    const int n = tour.size(), i = tour.place(stop);
    const auto ahead = [&](int place) { return place < i ? place + n : place; };
    const Stop next = tour.at(i + 1);
    const Cost cut = problem_.weight(stop, next);
    for (const Neighbour& first : neighbours_[stop]) {
        if (first.weight >= cut) break;
        const int j = tour.placeEntered(first.stop) - 1;
        const Cost gain = cut - first.weight + problem_.weight(tour.at(j), first.stop);
        for (const Neighbour& second : neighbours_[tour.at(j)]) {
            if (second.weight >= gain) break;
            const int k = tour.placeEntered(second.stop) - 1;
            if (ahead(k) <= ahead(j)) continue;
            const Cost* last = problem_.weights[tour.at(k)];
            const Move move = k < i ? (j < i ? Move{j, k, i} : Move{k, i, j}) : Move{i, j, k};
            if (attempt(move, second.weight + last[next] - last[second.stop] - gain)) return true;
        }
    }
    return false;
}

// Replaces the arc after the stop, or the one before it, by a lighter one.
bool Descent::reversePiece(Stop stop) {
    const Sequence& tour = route_.sequence();
    for (const bool after : {true, false}) {
        const auto cutAt = [&](Stop end) { return after ? tour.place(end) : tour.placeEntered(end) - 1; };
        const int i = cutAt(stop);
        const Cost cut = problem_.weight(stop, tour.at(i + after));
        for (const Neighbour& near : neighbours_[stop]) {
            if (near.weight >= cut) break;
            const Move move = Move::reversal(i, cutAt(near.stop));
            if (move.i < route_.span().first || move.k >= route_.span().last) continue;
            if (attempt(move, route_.change(move))) return true;
        }
    }
    return false;
}

}  // namespace directed
