// Mating makes the offspring of one pair of parents, and picks those that gain most for the diversity that
// they cost the population.
#pragma once

#include "core/control.h"
#include "genetic/block2.h"
#include "genetic/frequencies.h"
#include "genetic/offspring.h"

constexpr double kLeastEntropyLoss = 1e-9;
constexpr double kFreeScore = 1 / kLeastEntropyLoss;  // the least score of a gain that costs no entropy

enum class Strategy { Single, Block2 };

class Mating {
public:
    Mating(const Problem& problem, const Neighbours& neighbours)
        : cycles_(problem.size()), offspring_(problem, neighbours) {}

    // Sets `change` to what should replace parent A; its gain is 0 if there is none. It holds the offspring
    // with the best score, which is returned, and those that fit beside it and score at least `bar`.
    // `pricing` is null or that of A, and takes the change at once.
    double mate(const Individual& a, Pricing* pricing, const Individual& b, Strategy strategy, int children,
                double bar, const Frequencies& frequencies, Random& random, Change& change);

    // Of the last call of mate().
    Work work() const { return work_; }

private:
    struct Child {
        double score;  // gain for each unit of lost entropy
        Change change;
    };

    void addTouching(Random& random);

    AbCycles cycles_;
    Contacts contacts_;
    Block2 block2_;
    Offspring offspring_;
    std::vector<int> centres_;  // the cycles in the order in which they get a child
    std::vector<int> chosen_;   // the cycles of the current child
    std::vector<Child> brood_;
    std::vector<int> ranking_;  // the children of the current pair in brood_
    Work work_ = 0;
};
