#include "cuts/separation.h"

#include <cmath>

#include "core/hash_set.h"
#include "core/parallel.h"
#include "cuts/blossoms.h"
#include "cuts/orders.h"
#include "cuts/subtours.h"
#include "cuts/teething.h"
#include "cuts/tightening.h"

namespace {

constexpr int kVerticesPerThread = 40;  // a smaller graph is done before a thread has started
constexpr int kEnoughCuts = 10;         // in a round
constexpr double kLeastCombViolation = 1e-3;
constexpr double kPromisingComb = 0.5;  // a comb with less slack may be violated once it is tightened
constexpr int kPoolPerNode = 4;
constexpr int kLeastPool = 500;
constexpr int kLeastCombs = 80;  // how many a round may add
constexpr int kVerticesPerComb = 5;

// Collects the candidates of one round, and keeps the best of those that are violated once they are
// tightened.
class RoundOfCuts {
public:
    explicit RoundOfCuts(const Support& support) : support_(support) {}

    void offer(Comb comb) {
        if (offered_.insert(hashOf(comb))) candidates_.push_back(std::move(comb));
    }

    void takeBest(Cuts& cuts, int threads, Effort& effort) {
        std::vector<Tightening> tightenings(threads, Tightening(support_, effort));
        Reals merits(candidates_.size());
        forEachInParallel(sizeOf(candidates_), threads, [&](int at, int thread) {
            merits[at] = meritOf(candidates_[at], tightenings[thread]);
        });
        Ints violated;
        for (int at = 0; at < sizeOf(merits); ++at)
            if (merits[at] > 0) violated.push_back(at);
        sortBy(violated, [&](int at) { return -merits[at]; });
        HashSet handles;
        int combs = 0;
        for (int at : violated) {
            const Comb& comb = candidates_[at];
            if (!handles.insert(comb.sets[0].hash())) continue;
            if (comb.teeth() && ++combs > std::max(kLeastCombs, support_.size() / kVerticesPerComb)) break;
            cuts.push_back(support_.lift(comb));
        }
    }

private:
    // Tightens a comb. Returns 0 unless it is then valid and violated.
    double meritOf(Comb& comb, Tightening& tightening) const {
        const std::optional<double> slack = tightening.tighten(comb);
        if (!slack || *slack > -kLeastCombViolation) return 0;
        // Among equally violated cuts, small ones keep the LP sparse.
        double size = 0;
        for (const VertexSet& set : comb.sets)
            size += std::sqrt(std::min(set.size(), support_.size() - set.size()));
        return comb.teeth() ? -*slack / std::sqrt(size) : 1 - *slack;
    }

    static std::uint64_t hashOf(const Comb& comb) {
        std::uint64_t sum = comb.sets[0].hash();
        for (const VertexSet& set : comb.sets) sum += set.hash();
        return sum;
    }

    const Support& support_;
    HashSet offered_;
    std::vector<Comb> candidates_;
};

class DistinctSets {
public:
    void add(const VertexSet& set) {
        if (hashes_.insert(set.hash())) sets.push_back(set);
    }

    std::vector<VertexSet> sets;

private:
    HashSet hashes_;
};

}  // namespace

std::vector<View> viewsOf(const Model& model) {
    std::vector<View> views;
    for (bool byStops : {true, false}) {
        if (byStops && !model.directed) continue;
        views.push_back({Count::kCrossings, byStops});
        if (!model.steps.empty()) views.push_back({Count::kSkeletonCrossings, byStops});
    }
    return views;
}

void Separation::remember(const Cuts& cuts, int nodes) {
    for (const Cut& cut : cuts)
        if (cut->isComb && pooled_.insert(cut->hash()).second) pool_.push_back(cut);
    for (; sizeOf(pool_) > kLeastPool + kPoolPerNode * nodes; pool_.pop_front())
        pooled_.erase(pool_.front()->hash());
}

Cuts Separation::violatedCuts(const Relaxation& lp, int tries, int threads) {
    const Model& model = lp.model();
    Cuts cuts = findOrderCuts(model, lp.solution(), lp.effort());
    int foundByStops = 0;
    for (View view : viewsOf(model)) {
        // Directions give further subtour cuts only where a cluster is seen by its ends. Directed combs are
        // dear to find, and are left out while there are enough of the others.
        const bool hasUnits = model.isLazy() || view.count == Count::kSkeletonCrossings;
        const bool isDirected = model.directed && !view.byStops;
        const int viewTries = isDirected && foundByStops >= kEnoughCuts ? 0 : tries;
        if (viewTries == 0 && (hasUnits ? view.byStops : isDirected)) continue;
        const int before = sizeOf(cuts);
        separate(Support(model, lp.solution(), view), lp, viewTries, threads, cuts);
        if (view.byStops) foundByStops += sizeOf(cuts) - before;
    }
    return cuts;
}

void Separation::separate(const Support& support, const Relaxation& lp, int tries, int threads, Cuts& cuts) {
    Effort& effort = lp.effort();
    effort.spend(300 * lp.model().nodes());
    RoundOfCuts round(support);
    const Subtours subtours = findSubtours(support, random_, effort);
    for (const VertexSet& set : subtours.violated) round.offer({{set}});
    if (tries == 0) return round.takeBest(cuts, 1, effort);
    threads = std::clamp(support.size() / kVerticesPerThread, 1, threads);

    DistinctSets sets, handles;
    for (const VertexSet& set : subtours.narrow) sets.add(set);
    for (const Cut& row : lp.model().rows)
        if (row->sets.size() == 1 && row->lower == row->upper) sets.add(support.project(row->sets[0]));
    Comb comb;
    const auto revisit = [&](const Constraint& cut, bool inLp) {
        if (!cut.isComb || (!inLp && cut.count != support.view.count)) return;
        if (support.view.byStops && !cut.byStops && cut.sets.size() > 1) return;
        effort.spend(500 * sizeOf(cut.sets));
        comb.sets.clear();
        for (const NodeSet& set : cut.sets) comb.sets.push_back(support.project(set));
        if (!inLp && support.slack(comb) > (comb.teeth() ? kPromisingComb : 0)) return;
        for (const VertexSet& set : comb.sets) sets.add(set);
        if (comb.teeth()) handles.add(comb.sets[0]);
        round.offer(comb);
    };
    for (const Cut& cut : lp.cuts()) revisit(*cut, true);
    for (int left = std::min(sizeOf(pool_), lp.model().nodes()); left > 0; --left) {
        nextInPool_ = (nextInPool_ + 1) % sizeOf(pool_);
        revisit(*pool_[nextInPool_], false);
    }

    std::vector<VertexSet> tight;
    for (const VertexSet& set : sets.sets)
        if (set.size() > 2 && support.boundary(set) < 2 + kEpsilon) tight.push_back(set);
    // The table of teeth is made while the blossoms are sought.
    std::optional<Teething> teething;
    std::vector<std::vector<Comb>> blossoms(tries);
    const int seed = random_.below(kNoLimit);
    forEachInParallel(tries + 1, threads, [&](int task, int) {
        if (task == 0) {
            teething.emplace(support, sets.sets);
            return;
        }
        Random random(hashCombine(seed, task));
        findBlossoms(support, tight, task == 1 ? 0 : std::pow(random.fraction(), 2), random,
                     blossoms[task - 1]);
    });
    for (std::vector<Comb>& ofOneTry : blossoms) {
        for (Comb& blossom : ofOneTry) {
            handles.add(blossom.sets[0]);
            round.offer(std::move(blossom));
        }
    }
    effort.spend(1500 * tries * support.size() + 1000 * teething->size() + 5000 * sizeOf(handles.sets));

    std::vector<std::optional<Comb>> teethed(handles.sets.size());
    forEachInParallel(sizeOf(teethed), threads, [&](int at, int) {
        teethed[at] = teething->combAround(handles.sets[at], kPromisingComb);
    });
    for (std::optional<Comb>& found : teethed)
        if (found) round.offer(std::move(*found));
    round.takeBest(cuts, threads, effort);
}
