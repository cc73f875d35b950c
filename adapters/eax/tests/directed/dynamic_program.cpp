// The dynamic program, against trying every permutation.
#include "directed/plan/dynamic_program.h"

#include <doctest/doctest.h>

#include "directed/samples.h"

namespace directed::samples {

TEST_CASE("directed: the dynamic program finds the optimum, or that there is no valid tour") {
    int seed = 0;
    for (int round = 0; round < 5; ++round)
        for (const Shape& shape : allShapes(8)) {
            Sample sample(shape, ++seed);
            Search search(sample.context(), {}, sample.workers, [](const Tour&) {});
            REQUIRE(solveByDynamicProgram(search));
            const std::optional<Cost> optimum = sample.optimum();
            REQUIRE(optimum.has_value() == search.best().score.feasible());
            if (optimum) CHECK(sample.objective(search.best().order) == optimum);
        }
}

}  // namespace directed::samples
