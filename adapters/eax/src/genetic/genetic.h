// Genetic is the genetic algorithm with edge assembly crossover (GA-EAX, Nagata and Kobayashi 2013) on one
// problem. Every better tour goes to the incumbent.
#pragma once

#include "core/control.h"
#include "genetic/mating.h"
#include "local/greedy.h"
#include "local/lin_kernighan.h"

// How soon a population converges. The defaults are those of a thorough run.
struct Pace {
    double barShare =
        0.65;  // of the last generation's median score, which a pair's further offspring must reach
    int singlePatience = 10;  // generations without a better tour that end the single strategy
    int block2Patience = 18;  // the same for block2
    int skipPercent = 25;     // of the greedy edges, in a starting tour
    int neighbours = 8;       // of each stop in its own cluster
};

class Genetic {
public:
    // Where the starting tours get their edges between clusters. A window needs the incumbent's.
    enum Start { Afresh, OnSkeleton };

    // It is shown some of the tours of a run, on any one thread at a time.
    using Observer = std::function<void(const Order&)>;

    // `children` is the number of offspring of each pair.
    Genetic(const Problem& problem, Workers& workers, const Control& control, Incumbent& incumbent,
            int children, Pace pace);

    // This one is for a problem whose costs are only estimates. All lengths are then those of `pricer`.
    Genetic(const Problem& problem, Neighbours neighbours, Pricer pricer, Workers& workers,
            const Control& control, Incumbent& incumbent, int children, Pace pace);

    // Evolves `size` new tours, then recombines the best of them with the incumbent from before.
    // Returns the length that the new tours reached by themselves.
    Cost run(int size, Random& random, Start start);

    // Evolves copies of the incumbent that have other edges between clusters forced into them.
    void varyCrossings(int size, Random& random);

    // Evolves these tours, and goes on as run() does.
    void merge(const std::vector<Order>& tours, Random& random);

    const Neighbours& neighbours() const { return neighbours_; }
    void showToursTo(Observer observer) { observer_ = std::move(observer); }

private:
    using Population = std::vector<Individual>;
    using Maker = std::function<void(LinKernighan&, Random&)>;  // leaves a tour in the search

    Cost lengthOf(const Order& order) const;
    Population populate(int size, int depth, Random& random, const Maker& make);
    Cost evolveAndRecombine(Population population, const Individual& earlier, Random& random);
    void evolve(Population& population, Random& random);
    bool runStrategy(Population& population, Frequencies& frequencies, Strategy strategy, Random& random);
    int breed(Population& population, Frequencies& frequencies, Strategy strategy, bool shown,
              Random& random);
    void show(const Population& population) const;

    const Problem& problem_;
    Workers& workers_;
    const Control& control_;
    Incumbent& incumbent_;
    int children_;
    Pace pace_;
    Neighbours neighbours_;
    Pricer pricer_;
    std::vector<std::unique_ptr<Pricing>> pricings_;  // by individual, while they evolve
    Greedy greedy_;
    std::vector<Mating> matings_;  // by thread
    std::vector<Order> scratch_;   // by thread
    std::vector<int> ring_;        // each individual mates with the next here
    std::vector<Change> changes_;  // by place in ring_
    std::vector<double> scores_;   // of each pair's best offspring
    double bar_ = kFreeScore;      // the score with which a further offspring joins the best one
    Observer observer_;
};
