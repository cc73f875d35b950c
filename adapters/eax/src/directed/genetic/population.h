// The genetic algorithm. Each tour is replaced by the offspring that gains most for the diversity that it
// costs, measured as the entropy of the arcs (Nagata and Kobayashi 2013).
#pragma once

#include "directed/genetic/offspring.h"

namespace directed {

class Population {
public:
    // The tours must be valid.
    Population(const Context& context, const std::vector<Tour>& tours, Workers& workers);

    // Makes one generation, and returns how many tours got better. All pairs see the population as it was
    // before,
    // so the threads change nothing.
    int breed(int offspring, bool block, Random& random);

    Tour best() const;
    std::vector<Tour> tours() const;
    bool converged() const;

private:
    int frequency(Stop from, Stop to) const;
    void tally(Stop from, Stop to, int change);
    double entropyLoss(const Individual& parent, const std::vector<Arc>& arcs) const;
    Tour bestChild(Offspring& child, const Individual& a, const Individual& b, int offspring, bool block,
                   Random& random) const;

    const Context context_;
    Workers& workers_;
    std::vector<Individual> members_;
    std::vector<Offspring> workspaces_;                           // one for each thread
    std::vector<std::vector<std::pair<Stop, int>>> frequencies_;  // of the arcs from each stop
    std::vector<double> entropies_;                               // of an arc with each frequency
};

}  // namespace directed
