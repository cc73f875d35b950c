#include "genetic/block2.h"

namespace {
constexpr int kIdleMoves = 12;  // without fewer borders, after which the tabu search ends
constexpr int kLongestTabu = 10;
}  // namespace

void Block2::prepare(const Individual& a, const AbCycles& cycles) {
    const int size = cycles.size();
    touching_.find(a, cycles, count(a.order));
    contacts_.assign(size, 0);
    inside_.assign(size, false);
    tabuUntil_.assign(size, 0);
    isReached_.assign(size, false);
}

void Block2::toggle(int cycle) {
    const int sign = inside_[cycle] ? -1 : 1;
    inside_[cycle] = !inside_[cycle];
    borders_ += sign * (count(touching_.of(cycle)) - 2 * contacts_[cycle]);
    for (int other : touching_.of(cycle)) {
        contacts_[other] += sign;
        if (isReached_[other]) continue;
        isReached_[other] = true;
        reached_.push_back(other);
    }
    toggled_.push_back(cycle);
}

void Block2::choose(int centre, const AbCycles& cycles, Random& random, std::vector<int>& chosen) {
    borders_ = 0;
    reached_.assign(1, centre);
    isReached_[centre] = true;
    toggled_.clear();
    toggle(centre);
    for (int index = 1, adjacent = count(reached_); index < adjacent; ++index)
        if (cycles.edgesIn(reached_[index]) < cycles.edgesIn(centre) && random.next() & 1)
            toggle(reached_[index]);

    int fewest = borders_, bestMoves = count(toggled_);
    for (int move = 1; count(toggled_) - bestMoves < kIdleMoves; ++move) {
        std::pair<int, int> best{std::numeric_limits<int>::max(), kNone};
        for (int cycle : reached_) {
            if (cycle == centre || (!inside_[cycle] && contacts_[cycle] == 0)) continue;
            const int borders =
                borders_ + (inside_[cycle] ? -1 : 1) * (count(touching_.of(cycle)) - 2 * contacts_[cycle]);
            if (borders < best.first && (move > tabuUntil_[cycle] || borders < fewest))
                best = {borders, cycle};
        }
        if (best.second == kNone) break;
        toggle(best.second);
        tabuUntil_[best.second] = move + 1 + random.below(kLongestTabu);
        if (borders_ < fewest) {
            fewest = borders_;
            bestMoves = count(toggled_);
        }
    }

    // Takes back the moves after the best set.
    for (int index = bestMoves; index < count(toggled_); ++index) inside_[toggled_[index]] ^= true;
    chosen.clear();
    for (int cycle : reached_) {
        if (inside_[cycle]) chosen.push_back(cycle);
        contacts_[cycle] = 0;
        tabuUntil_[cycle] = 0;
        inside_[cycle] = false;
        isReached_[cycle] = false;
    }
}
