#include "genetic/mating.h"

#include <numeric>

namespace {
constexpr Work kWorkPerParentStop = 2, kWorkPerCycleEdge = 30;
constexpr Work kWorkPerChildEdge = 60, kWorkPerPricedEdge = 300;
}  // namespace

// Where a tour's length is no sum over its edges, cycles that meet may gain together and not alone.
void Mating::addTouching(Random& random) {
    while (random.next() & 1) {
        const auto& near = contacts_.of(chosen_[random.below(count(chosen_))]);
        if (near.empty()) return;
        const int other = near[random.below(count(near))];
        if (std::find(chosen_.begin(), chosen_.end(), other) == chosen_.end()) chosen_.push_back(other);
    }
}

double Mating::mate(const Individual& a, Pricing* pricing, const Individual& b, Strategy strategy,
                    int children, double bar, const Frequencies& frequencies, Random& random,
                    Change& change) {
    change.clear();
    cycles_.trace(a, b, strategy == Strategy::Single ? children : count(a.order), random);
    work_ = kWorkPerParentStop * count(a.order) + kWorkPerCycleEdge * cycles_.differing();
    if (cycles_.size() == 0) return 0;
    centres_.resize(cycles_.size());
    std::iota(centres_.begin(), centres_.end(), 0);
    random.shuffle(centres_);
    if (strategy == Strategy::Block2) {
        const auto larger = [&](int x, int y) { return cycles_.edgesIn(x) > cycles_.edgesIn(y); };
        std::stable_sort(centres_.begin(), centres_.end(), larger);
        block2_.prepare(a, cycles_);
    }
    centres_.resize(std::min(children, cycles_.size()));

    const bool mixes = pricing && strategy == Strategy::Single;
    if (mixes) contacts_.find(a, cycles_, pricing->reach());
    offspring_.setParent(a, pricing);
    double bestScore = 0;
    ranking_.clear();
    if (count(brood_) < count(centres_)) brood_.resize(centres_.size());
    for (int centre : centres_) {
        if (strategy == Strategy::Block2)
            block2_.choose(centre, cycles_, random, chosen_);
        else
            chosen_.assign(1, centre);
        if (mixes) addTouching(random);
        const bool gains = offspring_.build(cycles_, chosen_);
        const Change& child = offspring_.change();
        work_ += (pricing ? kWorkPerPricedEdge : kWorkPerChildEdge) * count(child.added);
        if (!gains) continue;
        // A near copy of B would only thin the population out.
        const bool copiesB = strategy == Strategy::Block2 && 4 * count(child.added) > 3 * cycles_.differing();
        if (a.length - child.gain == b.length || (copiesB && a.length - child.gain > b.length)) continue;
        const double score =
            static_cast<double>(child.gain) / std::max(frequencies.entropyLoss(child), kLeastEntropyLoss);
        if (score <= bestScore && score < bar) continue;
        bestScore = std::max(bestScore, score);
        Child& kept = brood_[ranking_.size()];
        kept.score = score;
        kept.change = child;
        ranking_.push_back(count(ranking_));
    }
    if (ranking_.empty()) return 0;
    std::sort(ranking_.begin(), ranking_.end(),
              [&](int x, int y) { return std::pair(brood_[x].score, y) > std::pair(brood_[y].score, x); });
    offspring_.restart(brood_[ranking_[0]].change);
    for (int rank = 1; rank < count(ranking_) && brood_[ranking_[rank]].score >= bar; ++rank)
        offspring_.combine(brood_[ranking_[rank]].change);
    change = offspring_.change();
    if (pricing) change.gain = a.length - pricing->length();
    return bestScore;
}
