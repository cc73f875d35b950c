#include "large/skeleton.h"

namespace {

template <typename Measure>
Stop least(Span span, Measure measure) {
    std::pair best{measure(span.first), span.first};
    for (Stop stop = span.first + 1; stop < span.second; ++stop) best = std::min(best, {measure(stop), stop});
    return best.second;
}

Stop centreOf(const Problem& problem, Span span) {
    Point mean{};
    for (Stop stop = span.first; stop < span.second; ++stop)
        for (int axis = 0; axis < 3; ++axis)
            mean[axis] += problem.sites[stop].point[axis] / (span.second - span.first);
    return least(span, [&](Stop stop) {
        const Point& point = problem.sites[stop].point;
        return std::hypot(point[0] - mean[0], point[1] - mean[1], point[2] - mean[2]);
    });
}

}  // namespace

std::vector<Stop> representatives(const Problem& problem) {
    std::vector<Stop> chosen;
    for (Span span{0, 0}; span.second < problem.size();) {
        span = problem.spanOf(span.second);
        chosen.push_back(centreOf(problem, span));
    }
    return chosen;
}

Order skeletonTour(const Problem& problem, const Order& visits) {
    Order order;
    order.reserve(problem.size());
    for (int visit = 0; visit < count(visits); ++visit) {
        const Span span = problem.spanOf(visits[visit]);
        if (span.second - span.first == 1) {
            order.push_back(visits[visit]);
            continue;
        }
        const Stop before = order.empty() ? visits.back() : order.back();
        const Stop after = visits[(visit + 1) % count(visits)];
        const Stop entry = least(span, [&](Stop stop) { return problem.baseCost(before, stop); });
        const Stop exit =
            least(span, [&](Stop stop) { return stop == entry ? kInfinite : problem.baseCost(stop, after); });
        order.push_back(entry);
        for (Stop stop = span.first; stop < span.second; ++stop)
            if (stop != entry && stop != exit) order.push_back(stop);
        order.push_back(exit);
    }
    assert(count(order) == problem.size());
    return order;
}

std::vector<Stop> outlines(const Problem& problem, int most) {
    std::vector<Stop> chosen;
    std::vector<Cost> away;  // from the nearest that is chosen
    for (Span span{0, 0}; span.second < problem.size();) {
        span = problem.spanOf(span.second);
        away.assign(span.second - span.first, kInfinite);
        Stop next = span.first;
        for (int left = std::min(most, count(away)); left > 0; --left) {
            chosen.push_back(next);
            for (Stop stop = span.first; stop < span.second; ++stop)
                away[stop - span.first] = std::min(away[stop - span.first], problem.baseCost(next, stop));
            away[next - span.first] = -1;
            next = span.first + static_cast<int>(std::max_element(away.begin(), away.end()) - away.begin());
        }
    }
    std::sort(chosen.begin(), chosen.end());
    return chosen;
}
