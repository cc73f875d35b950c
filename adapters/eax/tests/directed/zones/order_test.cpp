#include <doctest/doctest.h>

#include "directed/plan/cluster_order.h"
#include "directed/samples.h"
#include "directed/zones/crossover.h"
#include "directed/zones/patching.h"

namespace directed {

namespace {

// A sample with all that one turn of the order search builds.
struct Turn {
    Turn(const samples::Shape& shape, std::uint64_t seed) : sample(shape, seed) {}

    PathTables updatedPaths() {
        PathTables tables(units);
        tables.update(identityOrder(units.stops()), sample.workers, sample.control);
        return tables;
    }

    Score scoreOf(const Order& order) const {
        return sample.problem.score(PricedOrder(space.layout(), order).tourFrom(0));
    }

    ScoredOrder cooled(const Order& start, int steps) {
        Cooling cooling;
        cooling.steps = steps;
        cooling.hot = 100;
        cooling.cold = 10;
        return annealOrder(space, start, cooling, sample.random, sample.control);
    }

    Order patchedCover(double noise) { return patch(space, covers.draw(noise, sample.random)); }

    samples::Sample sample;
    Units units{sample.problem};
    PathTables paths = updatedPaths();
    Covers covers{units, paths, identityOrder(units.stops()), sample.workers, sample.control};
    OrderSpace space{units, paths, covers, sample.workers};
};

samples::Shape shapeOf(int stops, int levels, int rules) {
    samples::Shape shape;
    shape.stops = stops;
    shape.levels = levels;
    shape.hardBefores = rules;
    shape.clauses = rules;
    return shape;
}

}  // namespace

TEST_CASE("the price that annealing keeps up is the score of the order's tour") {
    for (int levels : {1, 2, 3}) {
        for (int rules : {0, 4}) {
            Turn turn(shapeOf(60, levels, rules), levels);
            const Order start = identityOrder(turn.units.size());
            const ScoredOrder before = turn.cooled(start, 0);
            const ScoredOrder after = turn.cooled(start, 5000);
            CHECK(after.score < before.score);
            CHECK(after.score == turn.cooled(after.order, 0).score);
            CHECK(after.score.value - before.score.value ==
                  turn.scoreOf(after.order).value - turn.scoreOf(start).value);
        }
    }
}

TEST_CASE("a cover of single stops is the best assignment") {
    for (int seed = 0; seed < 10; ++seed) {
        Turn turn(shapeOf(8, 0, 0), seed);
        const auto costOf = [&](const Order& next) {
            Cost sum = 0;
            for (Stop stop = 0; stop < count(next); ++stop)
                sum += next[stop] == stop ? 1'000'000 : turn.units.cost(stop, next[stop]);
            return sum;
        };
        Cost least = kInfinite;
        Order next = identityOrder(8);
        do {
            least = std::min(least, costOf(next));
        } while (std::next_permutation(next.begin(), next.end()));
        CHECK(costOf(turn.covers.draw(0, turn.sample.random)) <= least + least / 50);
    }
}

TEST_CASE("a patched cover keeps every group whole, and is far better than no choice") {
    for (int levels : {1, 2}) {
        Turn turn(shapeOf(100, levels, 0), levels);
        const Order order = turn.patchedCover(10);
        const Order plain = identityOrder(turn.units.size());
        REQUIRE(std::is_permutation(order.begin(), order.end(), plain.begin(), plain.end()));
        CHECK(turn.scoreOf(order) + 5000 < turn.scoreOf(plain));
    }
}

TEST_CASE("crossover improves on its parents, and minds their rules") {
    for (int rules : {0, 5}) {
        Turn turn(shapeOf(100, 1, rules), 7);
        std::vector<Order> parents;
        Score best = kWorst;
        while (count(parents) < 20) {
            parents.push_back(turn.cooled(identityOrder(turn.units.size()), 1000).order);
            best = std::min(best, turn.scoreOf(parents.back()));
        }
        samples::Sample& sample = turn.sample;
        CHECK(turn.scoreOf(breedOrders(turn.space, parents, 30, sample.random, sample.workers,
                                       sample.control)) < best);
    }
}

TEST_CASE("one turn of the order search finds what enumeration does") {
    for (const samples::Shape& shape : samples::allShapes(9)) {
        if (shape.levels == 0 || !shape.depot) continue;
        samples::Sample sample(shape, 5);
        if (sample.problem.windows) continue;  // This stage knows none.
        Settings settings;
        settings.offspring = 30;
        Search search(sample.context(), settings, sample.workers, [](const Tour&) {});
        const Order start = identityOrder(shape.stops);
        search.offer({start, sample.problem.score(start)});
        ClusterOrderStage(search).turn(1, {});
        INFO("befores ", shape.hardBefores, ", clauses ", shape.clauses, ", units ",
             Units(sample.problem).size());
        CHECK(sample.objective(search.best().order).value_or(kNone) == sample.optimum().value_or(kNone));
    }
}

}  // namespace directed
