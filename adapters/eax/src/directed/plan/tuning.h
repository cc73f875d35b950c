// The numbers that steer the directed search's plan, each with its reason.
#pragma once

namespace directed {

struct Tuning {
    // Temperatures, in typical losses. A warm tour forgets its details, and a hot one most of its arcs. Rules
    // can
    // hold its outline fast even then, so some of the longer coolings begin with a molten tour.
    double molten = 8;
    double hot = 1;
    double warm = 0.6;
    double cold = 0.15;

    // Each turn of a stage has this much more effort than its first, since an easy gain is soon taken.
    double moreEffortPerTurn = 0.5;
    // Without a time limit, a stage has so many turns at most, and rests after so many that gain nothing.
    int mostTurns = 4;
    int patience = 2;
    // After its second turn it also rests once it has done so much work, which takes a second or two.
    double mostWork = 1.2e9;
    // With a time limit it has any number of turns, and more patience.
    int patienceWithLimit = 8;
    // The search ends when fresh starts have found the best tour again: once, or so often with a time limit.
    int confirmationsWithLimit = 4;

    // Crossover needs a population of good tours. Where the weights tell all, a descent makes one, and 100 of
    // them find the optimum of a few hundred stops. Longer tours get fewer, so that a turn takes seconds.
    double population = 100;
    double stopsInPopulation = 150'000;
    int leastPopulation = 20;
    int mostBredStops = 3000;
    // Under rules most offspring are invalid. Each tour is then annealed first, so fewer can be afforded.
    int annealedPopulation = 32;
    int mostAnnealedBredStops = 500;
    // Breeding ends after so many generations in which the best tour, or every tour, stayed as it was.
    int stalledGenerations = 30;
    int idleGenerations = 5;
    // So many of the best tours are kept, to be recombined with those of later turns.
    int elite = 24;

    // A cooling of a long tour has so many steps for each stop.
    double stepsPerStop = 20;
    // A step takes time in proportion to the tour's length, so a long tour is annealed in stretches of this
    // length.
    int stretch = 250;

    // A subproblem has about so many stops: enough to hold a change of outline, and few enough for a quick
    // table.
    int subproblemStops = 400;
    // Subproblems pay from this size. Below it they would be most of the tour.
    int leastDecomposedStops = 1400;
    // One turn solves so many regions, so that other stages need not wait for a sweep of a huge tour.
    int regionsPerTurn = 16;
    // Without a time limit there are so many sweeps, since a third gains little.
    int mostSweeps = 2;
};

constexpr Tuning kTuning;

}  // namespace directed
