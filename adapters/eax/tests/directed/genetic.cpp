// The gain and the arcs that an offspring reports, against the tour that it is.
#include <doctest/doctest.h>

#include "directed/genetic/offspring.h"
#include "directed/samples.h"
#include "directed/stops/sections.h"

namespace directed::samples {

TEST_CASE("directed: an offspring is one tour, and gains what it says") {
    int seed = 0;
    int made = 0;
    for (const Shape& shape : allShapes(40)) {
        Sample sample(shape, ++seed);
        const Individual a({sample.randomTour()});
        const Individual b({sample.randomTour()});
        Offspring child(sample.context());
        for (int cycle = child.mate(a, b, sample.random) - 1; cycle >= 0; --cycle)
            for (const bool block : {false, true}) {
                if (!child.make(cycle, block, -kInfinite, sample.random)) continue;
                ++made;
                const Order order = child.order();
                REQUIRE(std::is_permutation(order.begin(), order.end(), a.next.begin()));
                CHECK(child.gain() ==
                      weightOf(sample.problem, a.sequence.order()) - weightOf(sample.problem, order));
                Order next = a.next;
                for (const Arc& arc : child.arcs()) next[arc.from] = arc.to;
                CHECK(next == Individual({order}).next);
            }
    }
    CHECK(made > 50);
}

TEST_CASE("directed: a tour takes exactly the sections in which the other is better") {
    for (int seed = 0; seed < 20; ++seed) {
        Sample sample(Shape{}, seed);
        const Order own = identityOrder(12);
        const Order other{0, 2, 1, 3, 4, 7, 5, 6, 8, 9, 11, 10};
        Cost least = kInfinite;
        for (int taken = 0; taken < 8; ++taken) {
            Order mixed = own;
            for (int place = 0; place < 12; ++place)
                if (taken >> place / 4 & 1) mixed[place] = other[place];
            least = std::min(least, *sample.objective(mixed));
        }
        Tour tour{own, sample.problem.score(own)};
        takeBetterSections(sample.problem, tour, other);
        CHECK(sample.objective(tour.order) == least);
    }
}

}  // namespace directed::samples
