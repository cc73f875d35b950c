#include "genetic/frequencies.h"

#include <cmath>

Frequencies::Frequencies(const Problem& problem, const std::vector<Individual>& population)
    : problem_(problem), edges_(problem.size()) {
    const auto term = [&](int uses) {
        const double share = static_cast<double>(uses) / count(population);
        return uses == 0 ? 0.0 : -share * std::log(share);
    };
    for (int used = 0; used <= count(population); ++used) rise_.push_back(term(used + 1) - term(used));
    for (const Individual& individual : population)
        for (Stop stop = 0; stop < problem.size(); ++stop)
            for (Stop other : individual.links[stop])
                if (stop < other) add({stop, other}, 1);
}

double Frequencies::weight(Edge edge) const {
    return problem_.cluster(edge.a) == problem_.cluster(edge.b) ? 1 : kCrossingWeight;
}

int Frequencies::uses(Edge edge) const {
    const auto [low, high] = std::minmax(edge.a, edge.b);
    for (const Entry& entry : edges_[low])
        if (entry.other == high) return entry.uses;
    return 0;
}

void Frequencies::add(Edge edge, int step) {
    const auto [low, high] = std::minmax(edge.a, edge.b);
    std::vector<Entry>& entries = edges_[low];
    for (Entry& entry : entries) {
        if (entry.other != high) continue;
        entry.uses += step;
        if (entry.uses == 0) {
            entry = entries.back();
            entries.pop_back();
        }
        return;
    }
    assert(step > 0);  // only an edge in use can be removed
    entries.push_back({high, step});
}

void Frequencies::apply(const Change& change) {
    for (Edge edge : change.removed) add(edge, -1);
    for (Edge edge : change.added) add(edge, 1);
}

double Frequencies::entropyLoss(const Change& change) const {
    double loss = 0;
    for (Edge edge : change.removed) loss += weight(edge) * rise_[uses(edge) - 1];
    for (Edge edge : change.added) loss -= weight(edge) * rise_[uses(edge)];
    return loss;
}
