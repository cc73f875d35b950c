// The gain and the arcs that an offspring reports, against the tour that it is.
#include <doctest/doctest.h>

#include "directed/genetic/offspring.h"
#include "directed/samples.h"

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

}  // namespace directed::samples
