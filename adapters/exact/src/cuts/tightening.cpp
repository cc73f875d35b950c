#include "cuts/tightening.h"

#include <cmath>

namespace {

constexpr int kPatience = 8;  // moves without a gain
enum State : char { kUnseen, kFree, kLocked };

}  // namespace

// The half of a tooth that a vertex is in, or -1. Without teeth, its side of the handle.
int Tightening::partOf(int vertex) const {
    const int side = comb_->sets[0].has(vertex);
    if (comb_->teeth() == 0) return side;
    return teethAt_[vertex] == 1 ? 2 * (toothSums_[vertex] - 1) + side : -1;
}

// The part that holds the vertex's whole unit, or -1.
int Tightening::witnessedBy(int vertex) const {
    const int part = partOf(vertex);
    const int unit = support_.unitOf[vertex];
    if (part >= 0 && unit >= 0)
        for (int other : support_.units[unit])
            if (partOf(other) != part) return -1;
    return part;
}

bool Tightening::countWitnesses() {
    teethAt_.assign(support_.size(), 0);
    toothSums_.assign(support_.size(), 0);
    for (int tooth = 1; tooth <= comb_->teeth(); ++tooth)
        comb_->sets[tooth].forEach([&](int vertex) {
            ++teethAt_[vertex];
            toothSums_[vertex] += tooth;
        });
    witnesses_.assign(2 * std::max(1, comb_->teeth()), 0);
    const auto count = [&](int vertex) {
        const int unit = support_.unitOf[vertex];
        if (unit >= 0 && support_.units[unit][0] != vertex) return;
        if (const int part = witnessedBy(vertex); part >= 0) ++witnesses_[part];
    };
    for (int tooth = 1; tooth <= comb_->teeth(); ++tooth) comb_->sets[tooth].forEach(count);
    if (comb_->teeth() == 0)
        for (int vertex = 0; vertex < support_.size(); ++vertex) count(vertex);
    return std::count(witnesses_.begin(), witnesses_.end(), 0) == 0;
}

// False, with nothing changed, if the vertex is the last witness of its part.
bool Tightening::move(int set, int vertex) {
    if (const int part = witnessedBy(vertex); part >= 0) {
        if (witnesses_[part] == 1) return false;
        --witnesses_[part];
    }
    comb_->sets[set].flip(vertex);
    if (set > 0) {
        const int change = comb_->sets[set].has(vertex) ? 1 : -1;
        teethAt_[vertex] += change;
        toothSums_[vertex] += change * set;
    }
    if (const int part = witnessedBy(vertex); part >= 0) ++witnesses_[part];
    return true;
}

// One pass in the manner of Fiduccia and Mattheyses. Returns the new boundary.
double Tightening::shorten(int number) {
    const VertexSet& set = comb_->sets[number];
    double boundary = support_.boundary(set);
    if (boundary < 2 + kEpsilon) return boundary;
    states_.assign(support_.size(), kUnseen);
    gains_.resize(support_.size());
    frontier_.clear();
    moved_.clear();
    const auto weigh = [&](int vertex) {
        if (states_[vertex] == kUnseen) {
            states_[vertex] = kFree;
            frontier_.push_back(vertex);
        }
        gains_[vertex] = 0;
        for (const auto& [other, value] : support_.graph[vertex])
            gains_[vertex] += set.has(other) == set.has(vertex) ? -value : value;
    };
    set.forEach([&](int vertex) {
        for (const Entry& edge : support_.graph[vertex])
            if (!set.has(edge.index)) {
                weigh(vertex);
                weigh(edge.index);
            }
    });

    double best = boundary;
    int kept = 0;
    while (!frontier_.empty() && sizeOf(moved_) < kept + kPatience) {
        int at = 0;
        for (int other = 1; other < sizeOf(frontier_); ++other)
            if (gains_[frontier_[other]] > gains_[frontier_[at]] - kEpsilon) at = other;
        const int vertex = frontier_[at];
        frontier_.erase(frontier_.begin() + at);
        states_[vertex] = kLocked;
        effort_.spend(100 + 2 * sizeOf(frontier_));
        if (!move(number, vertex)) continue;
        moved_.push_back(vertex);
        boundary -= gains_[vertex];
        if (boundary < best - kEpsilon) {
            best = boundary;
            kept = sizeOf(moved_);
        }
        for (const Entry& edge : support_.graph[vertex]) weigh(edge.index);
    }
    for (; sizeOf(moved_) > kept; moved_.pop_back()) move(number, moved_.back());
    return best;
}

std::optional<double> Tightening::tighten(Comb& comb) {
    comb_ = &comb;
    effort_.spend(1000 + 4 * support_.size());
    if (comb.teeth() % 2 == 0 ? comb.teeth() > 0 : comb.teeth() < 3) return std::nullopt;
    if (!countWitnesses()) return std::nullopt;
    double slack = -comb.least();
    for (int set = 0; set <= comb.teeth(); ++set) slack += shorten(set);
    assert(std::count(witnesses_.begin(), witnesses_.end(), 0) == 0);
    assert(std::abs(slack - support_.slack(comb)) < 1e-4);
    return slack;
}
