#include "search/branching.h"

#include <cmath>
#include <map>

#include "core/hash_set.h"
#include "cuts/separation.h"

namespace {

constexpr int kProbes = 12;
constexpr int kSteps = 40;
constexpr int kDepthOfMoreProbes = 4;

struct Candidate {
    Relaxation::Probe probe;
    double weight;

    // 1 halfway between two branches, and 0 at either.
    double spread() const {
        const double part = probe.value / probe.step - std::floor(probe.value / probe.step);
        return 4 * part * (1 - part);
    }
};

// The candidates of one kind. Their weights can be compared with each other.
class Sums {
public:
    template <class Build>
    void offer(double value, int step, double weight, Build build) {
        Candidate candidate{{nullptr, step, value}, weight};
        if (candidate.spread() < 10 * kEpsilon) return;
        candidate.probe.sum = shared(build());
        candidates.push_back(std::move(candidate));
    }

    std::vector<Candidate> candidates;
};

// Offers single columns, and for closed clusters the sums that say whether a node is an end of the path.
void offerColumns(const Relaxation& lp, Sums& edges, Sums& extras, Sums& ends) {
    const Model& model = lp.model();
    std::map<int, double> uses;
    for (const Entry& entry : lp.solution()) {
        const Column& column = model.columns[entry.index];
        const double weight = static_cast<double>(column.cost) + model.typicalCost;
        if (entry.index < model.extras) {
            extras.offer(entry.value, 1, weight, [&] { return Constraint::of({{entry.index, 1}}); });
        } else if (column.closed < 0) {
            edges.offer(entry.value, 1, weight,
                        [&] { return Constraint::over(Count::kInside, NodeSet::of({column.u, column.v})); });
        } else {
            uses[column.u] += entry.value;
            uses[column.v] += entry.value;
        }
    }
    for (const auto& use : uses)
        ends.offer(2 * use.second, 2, 1,
                   [&] { return Constraint::over(Count::kSkeletonCrossings, NodeSet::of({use.first})); });
}

// Offers the sums of the two arcs between two stops. Where costs are nearly symmetric, barring one arc only
// moves the solution to the other.
void offerTwoWayArcs(const Relaxation& lp, Sums& sums) {
    const Model& model = lp.model();
    std::map<std::pair<int, int>, std::pair<double, double>> pairs;  // the value and the weight of each
    for (const auto& [number, value] : lp.solution()) {
        const Column& column = model.columns[number];
        if (number < model.extras || column.closed >= 0 || model.joinsHalves(column)) continue;
        auto& [sum, weight] = pairs[std::minmax<int>(model.stopOf(column.u), column.v)];
        sum += value;
        weight = static_cast<double>(column.cost) + model.typicalCost;
    }
    for (const auto& pair : pairs) {
        sums.offer(pair.second.first, 1, pair.second.second, [&] {
            const auto [a, b] = pair.first;
            Constraint sum = Constraint::over(Count::kInside, model.arcsBetween({a}, {b}));
            sum.sets.push_back(model.arcsBetween({b}, {a}));
            return sum;
        });
    }
}

// Offers the sums that say whether one cluster follows another.
void offerNeighbours(const Relaxation& lp, Sums& sums) {
    const Model& model = lp.model();
    if (!model.problem) return;
    const Groups& groups = model.problem->groups;
    std::map<std::pair<int, int>, double> onward, either;
    for (const auto& [number, value] : lp.solution()) {
        if (number < model.extras) continue;
        const int from = model.stopOf(model.columns[number].u);
        const int to = model.columns[number].v;
        if (groups.parent(from) == groups.parent(to)) continue;
        const auto [highestA, highestB] = groups.siblings(from, to);
        // Every pair of clusters that the edge joins, or a stop where it is in none.
        const int common = groups.parent(highestA);
        for (int a = from == highestA ? from : groups.parent(from); a != common; a = groups.parent(a))
            for (int b = to == highestB ? to : groups.parent(to); b != common; b = groups.parent(b)) {
                onward[{a, b}] += value;
                either[std::minmax(a, b)] += value;
            }
    }
    for (const auto& sum : either) {
        Ints stops = groups.stops(sum.first.first);
        stops.insert(stops.end(), groups.stops(sum.first.second).begin(),
                     groups.stops(sum.first.second).end());
        sums.offer(4 - 2 * sum.second, 2, std::sqrt(stops.size()),
                   [&] { return Constraint::over(Count::kCrossings, NodeSet::of(model.nodesOf(stops))); });
    }
    if (!model.directed) return;
    for (const auto& sum : onward) {
        const Ints& tails = groups.stops(sum.first.first);
        const Ints& heads = groups.stops(sum.first.second);
        sums.offer(sum.second, 1, std::sqrt(tails.size() + heads.size()),
                   [&] { return Constraint::over(Count::kInside, model.arcsBetween(tails, heads)); });
    }
}

// Offers the sums that say how often the tour crosses the boundary of a handle or a tooth.
void offerSets(const Relaxation& lp, Sums& sums) {
    const Cuts cuts = lp.cuts();
    for (View view : viewsOf(lp.model())) {
        const Support support(lp.model(), lp.solution(), view);
        HashSet seen;
        for (const Cut& cut : cuts) {
            if (!cut->isComb || cut->count != view.count || cut->byStops != view.byStops) continue;
            for (const NodeSet& nodes : cut->sets) {
                const VertexSet set = support.project(nodes);
                if (set.size() < 3 || !seen.insert(set.hash())) continue;
                if (const double boundary = support.boundary(set); boundary > 2.3 && boundary < 3.7)
                    sums.offer(boundary, 2, std::log(set.size()),
                               [&] { return Constraint::over(view.count, support.lift(set)); });
            }
        }
    }
}

}  // namespace

std::vector<Branching::Branch> Branching::choose(Relaxation& lp, Cost cutoff, int depth) {
    std::vector<Sums> kinds(6);
    offerColumns(lp, kinds[0], kinds[1], kinds[2]);
    offerNeighbours(lp, kinds[3]);
    offerSets(lp, kinds[4]);
    if (lp.model().directed) offerTwoWayArcs(lp, kinds[5]);

    // Half of the probes go to sums that did well before, the rest to the likeliest new ones of each kind.
    std::vector<Candidate> known, fresh;
    for (Sums& sums : kinds) {
        sortBy(sums.candidates, [](const Candidate& one) { return -one.weight * std::pow(one.spread(), 2); });
        int rank = 0;
        for (const Candidate& candidate : sums.candidates) {
            const auto score = scores_.find(candidate.probe.sum->hash());
            if (score == scores_.end()) {
                fresh.push_back({candidate.probe, static_cast<double>(rank++)});
            } else {
                known.push_back({candidate.probe, -score->second * std::sqrt(candidate.spread())});
            }
        }
    }
    for (auto* list : {&known, &fresh}) sortBy(*list, [](const Candidate& one) { return one.weight; });
    const int most = kProbes * (depth < kDepthOfMoreProbes && lp.model().problem ? 3 : 1);
    known.resize(std::min(sizeOf(known), std::max(most / 2, most - sizeOf(fresh))));
    known.insert(known.end(), fresh.begin(), fresh.begin() + std::min(sizeOf(fresh), most - sizeOf(known)));
    std::vector<Relaxation::Probe> probes;
    for (const Candidate& candidate : known) probes.push_back(candidate.probe);

    const double objective = lp.objective();
    const double gap = std::max(1.0, static_cast<double>(cutoff) - objective);
    lp.probe(probes, cutoff, kSteps);
    const double least = 1e-3 * std::min(gap, lp.model().typicalCost);
    int best = 0;
    double highest = -1;
    for (int at = 0; at < sizeOf(probes); ++at) {
        const auto rise = [&](double estimate) { return std::clamp(estimate - objective, least, gap); };
        const double score = std::sqrt(rise(probes[at].down) * rise(probes[at].up));
        const auto [entry, isNew] = scores_.try_emplace(probes[at].sum->hash(), 0);
        entry->second += (score / std::sqrt(known[at].spread()) - entry->second) * (isNew ? 1 : 0.5);
        if (score > highest) {
            highest = score;
            best = at;
        }
    }
    const Relaxation::Probe& probe = probes.at(best);
    assert(known[best].spread() > 0);
    const int below = static_cast<int>(std::floor(probe.value / probe.step)) * probe.step;
    return {{shared(probe.sum->between(-kNoLimit, below)), probe.down},
            {shared(probe.sum->between(below + probe.step, kNoLimit)), probe.up}};
}
