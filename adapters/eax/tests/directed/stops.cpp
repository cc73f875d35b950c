// Each incremental price and check of the moves on stops, against working it out from the whole tour.
#include <doctest/doctest.h>

#include "directed/samples.h"

namespace directed::samples {

TEST_CASE("directed: a route prices and checks a move as the moved tour would be") {
    int seed = 0;
    for (const Shape& shape : allShapes(12)) {
        Sample sample(shape, ++seed);
        const Problem& problem = sample.problem;
        Order committed = sample.randomTour();
        Route route(problem, committed, {0, shape.stops});
        for (int step = 0; step < 1000; ++step) {
            const Move move = sample.randomMove();
            Sequence moved = route.sequence();
            moved.apply(move);
            for (int place = 0; place < shape.stops; ++place)
                REQUIRE(Moved{route.sequence(), move}.at(place) == moved.at(place));
            REQUIRE(route.change(move) ==
                    weightOf(problem, moved.order()) - weightOf(problem, route.sequence().order()));

            // Under ranks, a swap that also reverses a piece may be refused although it is valid.
            const bool cautious = shape.ranked && move.j < move.k && (move.flipFirst || move.flipSecond);
            const bool valid = problem.score(moved.order()) < kWorst;
            if (!valid || !cautious) REQUIRE(route.allows(move) == valid);
            if (!valid) continue;
            route.apply(move);
            if (step % 3 == 0) {
                route.commit();
                committed = moved.order();
            } else if (step % 3 == 1) {
                route.undo();
                REQUIRE(route.sequence().order() == committed);
            }
            REQUIRE(route.score() == problem.score(route.sequence().order()));
        }
    }
}

TEST_CASE("directed: insertion nearly always takes the lightest valid gap") {
    int seed = 0;
    for (const Shape& shape : allShapes(15)) {
        if (shape.clauses > 0) continue;  // their prices count only some of the time
        Sample sample(shape, ++seed);
        const Problem& problem = sample.problem;
        Insertion insertion(problem);
        int passedOver = 0;
        for (int step = 0; step < 100; ++step) {
            Order rest = sample.randomTour();
            const Stop stop = 1 + sample.random.below(shape.stops - 1);
            rest.erase(std::find(rest.begin(), rest.end(), stop));
            Score least = kWorst;
            for (int place = 1; place < shape.stops; ++place) {
                Order tour = rest;
                tour.insert(tour.begin() + place, stop);
                least = std::min(least, problem.score(tour));
            }
            rest.push_back(0);
            insertion.begin(rest);
            insertion.insert(stop, sample.random);
            const Score score = problem.score({insertion.stops().begin(), insertion.stops().end() - 1});
            REQUIRE(score < kWorst);
            passedOver += least < score;
        }
        CHECK(passedOver <= 8);  // one in fifty is, on purpose
    }
}

TEST_CASE("directed: perturbation and descent keep the route valid and its score true") {
    int seed = 0;
    for (const Shape& shape : allShapes(25)) {
        Sample sample(shape, ++seed);
        const Problem& problem = sample.problem;
        Route route(problem, sample.randomTour(), {0, shape.stops});
        Descent descent(problem, sample.neighbours, route);
        Perturbation perturbation(problem, sample.neighbours, route, descent, sample.random);
        int gains = 0;
        for (int step = 0; step < 200; ++step) {
            perturbation.perturb();
            const Score perturbed = route.score();
            REQUIRE(perturbed == problem.score(route.sequence().order()));
            descent.run();
            REQUIRE(route.score() == problem.score(route.sequence().order()));
            REQUIRE_FALSE(perturbed < route.score());
            gains += route.score() < perturbed;
        }
        CHECK(gains > 0);
    }
}

}  // namespace directed::samples
