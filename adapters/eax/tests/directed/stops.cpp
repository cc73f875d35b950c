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

            if (problem.windows) {
                const bool hard = problem.windows->hard();
                REQUIRE(route.warp() == sample.lateness(route.sequence().order(), true));
                REQUIRE(route.lateCost() == route.weighed(sample.lateness(route.sequence().order(), hard)));
                REQUIRE(route.lateCostAfter(move, kInfinite) ==
                        route.weighed(sample.lateness(moved.order(), hard)));
            }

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
        if (shape.clauses > 0) continue;         // their prices count only some of the time
        if (shape.latePrice == kHard) continue;  // it is then priced by time warp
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
        // Travel times that are not metric may make a tour earlier, which insertion does not count.
        CHECK(passedOver <= (shape.latePrice == 0 ? 8 : 20));  // one in fifty is, on purpose
    }
}

TEST_CASE("directed: a timetable knows the time warp that each insertion adds") {
    for (int seed = 0; seed < 30; ++seed) {
        Shape shape;
        shape.latePrice = kHard;
        Sample sample(shape, seed);
        Order stops{0, 0};
        Timetable timetable(*sample.problem.windows, stops);
        timetable.begin();
        const auto warp = [&](const Order& closed) {
            return sample.lateness({closed.begin(), closed.end() - 1}, true);
        };
        for (Stop stop = 1; stop < shape.stops; ++stop) {
            for (int gap = 0; gap < stop; ++gap) {
                Order longer = stops;
                longer.insert(longer.begin() + gap + 1, stop);
                REQUIRE(timetable.delay(stop, gap, HUGE_VAL) == warp(longer) - warp(stops));
            }
            const int place = 1 + sample.random.below(stop);
            stops.insert(stops.begin() + place, stop);
            timetable.inserted(place);
        }
    }
}

TEST_CASE("directed: a pickup and its delivery nearly always go to the lightest two places") {
    Shape shape;
    shape.hardBefores = 1;
    int passedOver = 0;
    for (int seed = 0; seed < 100; ++seed) {
        shape.symmetric = seed % 2 == 0;
        Sample sample(shape, seed);
        const Link link = sample.whole().clauses[0].links[0];
        Order rest = sample.randomTour();
        for (const Group group : {link.a, link.b})
            rest.erase(std::find(rest.begin(), rest.end(), group.begin));
        Cost least = kInfinite;
        for (int first = 1; first <= count(rest); ++first)
            for (int second = first; second <= count(rest); ++second) {
                Order tour = rest;
                tour.insert(tour.begin() + second, link.b.begin);
                tour.insert(tour.begin() + first, link.a.begin);
                least = std::min(least, *sample.objective(tour));
            }
        rest.push_back(0);
        Insertion insertion(sample.problem);
        insertion.begin(rest);
        insertion.insertPair(link.a.begin, link.b.begin, sample.random);
        passedOver +=
            sample.objective({insertion.stops().begin(), insertion.stops().end() - 1}).value() != least;
    }
    CHECK(passedOver <= 8);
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
            const Score relaxed = route.relaxedScore();
            descent.run();
            REQUIRE(route.score() == problem.score(route.sequence().order()));
            REQUIRE_FALSE(relaxed < route.relaxedScore());
            gains += route.relaxedScore() < relaxed;
        }
        CHECK(gains > 0);
    }
}

}  // namespace directed::samples
