#include "large/window.h"

#include <doctest/doctest.h>

#include "large/sweeps.h"
#include "local/lin_kernighan.h"
#include "samples.h"

namespace {

Order locallyOptimal(const Problem& problem, const Order& order, Random& random) {
    const Control control(samples::kNoLimit);
    const Neighbours neighbours = samples::neighboursOf(problem);
    LinKernighan search(problem, neighbours, control, 3);
    search.optimise(order, random);
    return search.tour.order();
}

}  // namespace

TEST_CASE("the whole tour gains just what a window of scattered stops gains") {
    for (int seed = 0; seed < 20; ++seed) {
        const Problem problem = samples::plane(120, 4, seed);
        Random random(seed);
        const Order order = samples::shuffledTour(problem, random);
        std::vector<int> places;
        for (int place = 0; place < problem.size(); ++place)
            if (random.below(3)) places.push_back(place);
        const Window window(problem, order, places);
        const Order better = locallyOptimal(window.problem, window.tour, random);
        const Cost gain = window.problem.length(window.tour) - window.problem.length(better);
        const Order whole = window.spliced(order, better);
        REQUIRE(gain > 0);
        REQUIRE(samples::isPermutation(whole, problem.size()));
        REQUIRE(problem.length(order) - problem.length(whole) == gain);
    }
}

TEST_CASE("a window on a sub-path is written back in place, whichever way its tour runs") {
    const Problem problem = samples::plane(120, 4, 9);
    Random random(9);
    const Order order = samples::shuffledTour(problem, random);
    std::vector<int> places;
    for (int place = 20; place < 80; ++place) places.push_back(place);
    const Window window(problem, order, places);
    Order better = locallyOptimal(window.problem, window.tour, random);
    const Cost gain = window.problem.length(window.tour) - window.problem.length(better);
    for (int way = 0; way < 2; ++way) {
        std::reverse(better.begin(), better.end());
        Order whole = order;
        window.overwrite(whole, better);
        CHECK(problem.length(order) - problem.length(whole) == gain);
        CHECK(std::equal(order.begin(), order.begin() + 21, whole.begin()));
        CHECK(std::equal(order.begin() + 79, order.end(), whole.begin() + 79));
    }
}

TEST_CASE("a sweep over regions shows nearly every stop to one compact window") {
    const Problem problem = samples::plane(1000, 1, 10);
    const Control control(samples::kNoLimit);
    Workers alone(1);
    Random random(10);
    Incumbent best(problem);
    best.offer(locallyOptimal(problem, identityOrder(problem.size()), random));
    int windows = 0, stops = 0;
    Sweeps{problem, alone, control, best}.overRegions(250, random, [&](const Problem& part, auto&&...) {
        ++windows;
        stops += part.size();
        CHECK(part.size() <= 250);
    });
    CHECK(windows == 4);
    CHECK(stops > 950);
}
