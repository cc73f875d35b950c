// Subproblems and mending, against the objective of the whole tour.
#include <doctest/doctest.h>

#include "directed/large/mending.h"
#include "directed/samples.h"
#include "directed/stops/nearest_neighbour.h"

namespace directed::samples {

namespace {

// A tour that keeps the hard rules, or an empty one if a short search finds none.
Order validTour(Sample& sample) {
    Cooling cooling;
    cooling.steps = 100;
    const Tour tour = anneal(sample.context(), sample.randomTour(), cooling, sample.random);
    return tour.score.feasible() ? tour.order : Order{};
}

}  // namespace

TEST_CASE("directed: a change in a subproblem changes the whole tour by as much") {
    int seed = 0;
    int compared = 0;
    for (const Shape& shape : allShapes(30)) {
        if (shape.latePrice != 0) continue;
        Sample sample(shape, ++seed);
        const Whole whole = sample.whole();
        const Order valid = validTour(sample);
        for (int round = 0; round < 20 && !valid.empty(); ++round) {
            const Order tour = fromOutermostBorder(whole, valid);
            Cuts cuts(whole, tour);
            while (cuts.size() < 4 + round) cuts.cutBefore(sample.random.below(shape.stops));
            Subproblem part(whole, cuts);
            Problem& problem = part.problem();
            problem.weigh(sample.control);
            REQUIRE(part.widened(part.present()) == tour);
            const Order other = randomInsertionTour(problem, sample.random, sample.control);
            const std::optional<Cost> objective = sample.objective(part.widened(other));
            REQUIRE(objective.has_value() == problem.score(other).feasible());
            if (!objective) continue;
            ++compared;
            CHECK(problem.score(other).value - problem.score(part.present()).value ==
                  *objective - *sample.objective(tour));
        }
    }
    CHECK(compared > 200);
}

TEST_CASE("directed: a mended tour keeps the hard rules, and a valid guide needs no mending") {
    int seed = 0;
    for (int round = 0; round < 5; ++round)
        for (const Shape& shape : allShapes(30)) {
            if (shape.latePrice != 0) continue;
            Sample sample(shape, ++seed);
            const Whole whole = sample.whole();
            const Order valid = validTour(sample);
            if (valid.empty()) continue;
            const Order guide = nearestNeighbourTour(sample.context(), sample.random);
            CHECK(sample.objective(mendedTour(whole, guide, valid)).has_value());
            CHECK(mendedTour(whole, valid, valid) == fromOutermostBorder(whole, valid));
        }
}

}  // namespace directed::samples
