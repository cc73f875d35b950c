// Frequencies counts how many tours of the population use each edge, and says what a change does to the
// entropy of those counts. Selection uses that to keep the population diverse.
#pragma once

#include "core/problem.h"
#include "genetic/individual.h"

class Frequencies {
public:
    // Edges between clusters count so many times in the entropy. That keeps rival orders of the clusters
    // alive until the paths inside them are good enough to compare.
    static constexpr double kCrossingWeight = 15;

    Frequencies(const Problem& problem, const std::vector<Individual>& population);

    void apply(const Change& change);

    // Positive when the change makes the population less diverse.
    double entropyLoss(const Change& change) const;

private:
    struct Entry {
        Stop other;
        int uses;
    };

    double weight(Edge edge) const;
    int uses(Edge edge) const;
    void add(Edge edge, int step);

    const Problem& problem_;
    std::vector<std::vector<Entry>> edges_;  // of each stop, to higher stops; only those in use
    std::vector<double> rise_;               // of the entropy, when an edge with this many uses gains one
};
