#include "local/exhaustive.h"

Order shortestTour(const Problem& problem) {
    assert(problem.size() <= kMostExhaustiveStops);
    const Stop home = problem.size() - 1;
    const unsigned all = (1u << home) - 1;
    std::vector<Cost> paths((all + 1) * home, kInfinite);  // from home through a subset, by its last stop

    // The cheapest way to reach `stop` after `subset`, and the stop before it.
    const auto arrive = [&](unsigned subset, Stop stop) {
        std::pair<Cost, Stop> best{subset ? kInfinite : problem.cost(home, stop), home};
        for (Stop last = 0; last < home; ++last)
            if (subset >> last & 1)
                best = std::min(best, {paths[subset * home + last] + problem.cost(last, stop), last});
        return best;
    };
    for (unsigned subset = 1; subset <= all; ++subset)
        for (Stop stop = 0; stop < home; ++stop)
            if (subset >> stop & 1) paths[subset * home + stop] = arrive(subset ^ 1u << stop, stop).first;

    Order order{home};
    for (unsigned subset = all; subset; subset ^= 1u << order.back())
        order.push_back(arrive(subset, order.back()).second);
    return order;
}
