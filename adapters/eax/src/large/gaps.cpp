#include "large/gaps.h"

namespace {
constexpr int kLongEdge = 5;  // times the mean
}

Gaps gapsOf(const Problem& problem, const Order& order) {
    const Cost length = std::max<Cost>(1, problem.baseLength(order));
    Gaps gaps;
    Stop previous = order.back();
    for (Stop stop : order) {
        const Cost cost = problem.baseCost(previous, stop);
        const double share = static_cast<double>(cost) / static_cast<double>(length);
        if (cost > kLongEdge * length / count(order)) gaps.longEdges += share;
        if (problem.cluster(previous) != problem.cluster(stop)) gaps.crossings += share;
        previous = stop;
    }
    return gaps;
}
