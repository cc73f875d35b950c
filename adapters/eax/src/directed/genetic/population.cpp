#include "directed/genetic/population.h"

#include <numeric>

namespace directed {

Population::Population(const Context& context, const std::vector<Tour>& tours, Workers& workers)
    : context_(context),
      workers_(workers),
      workspaces_(workers.size(), Offspring(context)),
      frequencies_(context.problem.size()),
      entropies_{0} {
    for (const Tour& tour : tours) {
        const Individual& member = members_.emplace_back(tour);
        for (Stop stop = 0; stop < count(member.next); ++stop) tally(stop, member.next[stop], 1);
        const double share = static_cast<double>(count(members_)) / count(tours);
        entropies_.push_back(-share * std::log(share));
    }
}

int Population::frequency(Stop from, Stop to) const {
    for (const auto& [end, times] : frequencies_[from])
        if (end == to) return times;
    return 0;
}

void Population::tally(Stop from, Stop to, int change) {
    auto& arcs = frequencies_[from];
    auto arc = std::find_if(arcs.begin(), arcs.end(), [&](const auto& known) { return known.first == to; });
    if (arc == arcs.end()) arc = arcs.insert(arc, {to, 0});
    arc->second += change;
    assert(arc->second >= 0);
    if (arc->second == 0) arcs.erase(arc);
}

double Population::entropyLoss(const Individual& parent, const std::vector<Arc>& arcs) const {
    double loss = 0;
    for (const Arc& arc : arcs) {
        const int old = frequency(arc.from, parent.next[arc.from]), added = frequency(arc.from, arc.to);
        loss += entropies_[old] - entropies_[old - 1] + entropies_[added] - entropies_[added + 1];
    }
    return loss;
}

Tour Population::bestChild(Offspring& child, const Individual& a, const Individual& b, int offspring,
                           bool block, Random& random) const {
    const Problem& problem = context_.problem;
    const int cycles = child.mate(a, b, random);
    // An offspring may be heavier by what its parent pays for clauses and lateness.
    const Cost leastGain = -problem.rulePenalty(a.sequence).value;
    Tour best;
    double most = 0;
    for (int cycle = 0; cycle < std::min(cycles, offspring); ++cycle) {
        if (!child.make(cycle, block, leastGain, random)) continue;
        const double loss = std::max(entropyLoss(a, child.arcs()), 1e-9);
        const auto merit = [&](Cost gain) {
            return gain == 0 && loss == 1e-9 ? 1e-9 : static_cast<double>(gain) / loss;
        };
        if (merit(child.gain() - leastGain) <= most) continue;
        Tour tour{child.order(), a.score + -child.gain()};
        Cost tolls = 0;
        for (const Arc& arc : child.arcs())
            tolls += problem.tollOf(arc.from, arc.to) - problem.tollOf(arc.from, a.next[arc.from]);
        if (tolls > 0) continue;
        if (problem.hasRules()) tour.score = problem.score(tour.order);
        if (a.score < tour.score || merit(a.score.value - tour.score.value) <= most) continue;
        most = merit(a.score.value - tour.score.value);
        assert(tour.score == problem.score(tour.order));
        best = std::move(tour);
    }
    return best;
}

int Population::breed(int offspring, bool block, Random& random) {
    const int size = count(members_);
    std::vector<int> ring(size);
    std::iota(ring.begin(), ring.end(), 0);
    random.shuffle(ring);
    std::vector<Individual> children(size);
    const std::uint64_t seed = random.next();
    workers_.forEach(size, [&](int pair, int thread) {
        if (context_.control.halted()) return;
        Random own(seed, pair);
        const Tour child = bestChild(workspaces_[thread], members_[ring[pair]],
                                     members_[ring[(pair + 1) % size]], offspring, block, own);
        if (!child.order.empty()) children[ring[pair]] = Individual(child);
    });
    context_.control.addWork(Work{size} * (40 * context_.problem.size() + 500 * offspring));
    int improved = 0;
    for (int index = 0; index < size; ++index) {
        Individual& child = children[index];
        Individual& parent = members_[index];
        if (child.next.empty()) continue;
        for (Stop stop = 0; stop < count(child.next); ++stop) {
            if (child.next[stop] == parent.next[stop]) continue;
            tally(stop, parent.next[stop], -1);
            tally(stop, child.next[stop], 1);
        }
        improved += child.score < parent.score;
        parent = std::move(child);
    }
    return improved;
}

Tour Population::best() const {
    const Individual& best = *std::min_element(
        members_.begin(), members_.end(), [](const auto& a, const auto& b) { return a.score < b.score; });
    return {best.sequence.order(), best.score};
}

std::vector<Tour> Population::tours() const {
    std::vector<Tour> tours;
    for (const Individual& member : members_) tours.push_back({member.sequence.order(), member.score});
    return tours;
}

bool Population::converged() const {
    return std::all_of(members_.begin(), members_.end(),
                       [&](const Individual& member) { return member.score == members_[0].score; });
}

}  // namespace directed
