// The numbers that steer the directed search's plan, each with its reason.
#pragma once

#include <cmath>

#include "core/random.h"

namespace directed {

// Where no one value suits all problems, each new tour draws its own.
struct Spread {
    double least, most;

    double draw(Random& random) const { return least * std::pow(most / least, random.below(100) / 100.0); }
};

struct Tuning {
    // ---- All stages

    // Temperatures, in typical losses. A warm tour forgets its details, and a hot one most of its arcs. Rules
    // can hold its outline fast even then, so some of the longer coolings begin with a molten tour.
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

    // ---- The order of the clusters. A unit is a cluster, or a stop that moves by itself.

    // The search keeps a table of all pairs of units.
    int mostUnits = 2500;
    // A longer order leaves too little work for each part of it, so the stops are searched too.
    int mostSufficientUnits = 400;
    // The same goes for larger units, whose table of paths may miss the best.
    int largestReliableUnit = 32;

    // The first population has so many orders. Later ones grow by this power of the effort, and are cooled
    // more briefly, since what a few good orders have missed is sooner found by many different ones.
    int orders = 12;
    double orderGrowth = 1.5;
    // Each kind of start makes so many, before the better kind makes the rest.
    int orderTrials = 3;
    // The pool of earlier new orders is so many times the latest population, which keeps its work in
    // proportion.
    int pooledPopulations = 3;
    // The results of so many turns are recombined, with copies of the best so that it can meet each.
    int keptOrders = 8;
    int orderCopies = 3;

    // One turn that confirms the best tour will do if this share of its new orders agree before they are
    // bred.
    double easyShare = 0.3;
    // Otherwise two populations may well share a fault. Every few turns that fail ask for one more.
    int orderConfirmations = 3;
    int turnsPerConfirmation = 3;
    // It also ends after so many turns without a gain, or after some seconds' work.
    int orderPatience = 8;
    double mostOrderWork = 3e9;
    // A time limit multiplies the patience and the confirmations, and lifts the bound on the work.
    int orderPatienceWithLimit = 3;

    // Steps for each unit, and temperatures in typical losses of the order. A cover needs only its patches
    // mended, and its noise keeps the population diverse. Rules raise the barriers around a tour's order.
    int coverSteps = 400;
    double coverHeat = 0.2;
    Spread coverNoise{0.15, 0.6};
    int tourSteps = 1000;
    Spread tourHeat{0.4, 2.5};
    double lastOrderHeat = 0.05;
    // The path through a unit is short, so a few steps for each stop will do.
    int pathSteps = 4;
    double lastPathHeat = 0.25;

    // ---- Tours of the stops

    // Crossover needs a population of good tours. Where the weights tell all, a descent makes one, and 100 of
    // them find the optimum of a few hundred stops. Longer tours get fewer, so that a turn takes seconds.
    double population = 100;
    double stopsInPopulation = 150'000;
    int leastPopulation = 20;
    // Under rules most offspring are invalid. Each tour is then annealed first, so fewer can be afforded.
    int annealedPopulation = 32;
    double stepsPerBredStop = 6;
    int mostAnnealedBredStops = 500;
    // Under windows a cooling keeps its best sections as it goes, so fewer and briefer ones will do.
    int populationUnderWindows = 16;
    double stepsUnderWindows = 3;
    // Windows also close many of the light arcs, so the typical loss overstates what a step may lose.
    Spread coolnessUnderWindows{0.2, 0.7};
    // Breeding ends after so many generations in which the best tour, or every tour, stayed as it was.
    int stalledGenerations = 30;
    int idleGenerations = 5;
    // So many of the best tours are kept, to be recombined with those of later turns.
    int elite = 24;

    // A cooling of a long tour has so many steps for each stop.
    double stepsPerStop = 20;

    // ---- Long tours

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
