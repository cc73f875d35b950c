// The weights and the potentials, against the costs that they came from.
#include <doctest/doctest.h>

#include "directed/model/potentials.h"
#include "directed/samples.h"

namespace directed::samples {

TEST_CASE("directed: potentials take the optimal assignment's cost off every tour") {
    constexpr int kStops = 7;
    const Control control(std::numeric_limits<double>::infinity());
    for (int seed = 0; seed < 20; ++seed) {
        Random random(seed);
        Matrix costs(kStops);
        Matrix reduced(kStops);
        for (int cell = 0; cell < kStops * kStops; ++cell)
            reduced[0][cell] = costs[0][cell] = random.below(100);
        const Relaxation relaxed = subtractPotentials(reduced, control);
        CHECK(*std::min_element(reduced[0], reduced[0] + kStops * kStops) == 0);

        Order next(kStops);
        std::iota(next.begin(), next.end(), 0);
        Cost least = kInfinite;
        do {
            Cost cost = 0;
            Cost weight = 0;
            bool loops = false;
            for (Stop stop = 0; stop < kStops; ++stop) {
                loops |= next[stop] == stop;
                cost += costs[stop][next[stop]];
                weight += reduced[stop][next[stop]];
            }
            if (loops) continue;
            REQUIRE(cost == weight + relaxed.amount);
            least = std::min(least, cost);
        } while (std::next_permutation(next.begin(), next.end()));
        CHECK(relaxed.amount == least);
    }
}

TEST_CASE("directed: a score is the objective less a constant, and knows which tours are valid") {
    int seed = 0;
    for (const Shape& shape : allShapes(7)) {
        Sample sample(shape, ++seed);
        Order tour(shape.stops);
        std::iota(tour.begin(), tour.end(), 0);
        do {
            const Score score = sample.problem.score(tour);
            const std::optional<Cost> objective = sample.objective(tour);
            REQUIRE(score.feasible() == objective.has_value());
            if (!objective) continue;
            REQUIRE(score.value + sample.problem.offset == *objective);
            REQUIRE(score.value >= sample.problem.floor);
        } while (std::next_permutation(tour.begin() + 1, tour.end()));
    }
}

TEST_CASE("directed: a plain weight is the cost, where no clause is in the weights") {
    int seed = 0;
    for (const Shape& shape : allShapes(20)) {
        if (shape.clauses > 0) continue;
        const Sample sample(shape, ++seed);
        const Whole given = sample.whole();
        for (Stop from = 0; from < shape.stops; ++from)
            for (Stop to = 0; to < shape.stops; ++to)
                if (from != to) REQUIRE(sample.problem.plainWeight(from, to) == given.cost(from, to));
    }
}

}  // namespace directed::samples
