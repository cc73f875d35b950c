#include "paths/symmetric_clusters.h"

namespace {

std::vector<Span> spansByLabel(const Problem& problem) {
    std::vector<Span> spans(problem.clusters);
    for (Span span{0, 0}; span.second < problem.size();) {
        span = problem.spanOf(span.second);
        spans[problem.cluster(span.first)] = span;
    }
    return spans;
}

}  // namespace

SymmetricClusters::SymmetricClusters(const Problem& problem, const Neighbours& neighbours)
    : Clusters(spansByLabel(problem), problem.size(), false), problem_(problem), neighbours_(neighbours) {}

void SymmetricClusters::fill(const Order& from, const Order& to, Cost* costs) const {
    for (Stop a : from)
        for (Stop b : to) *costs++ = problem_.baseCost(a, b);
}

Order SymmetricClusters::near(Stop stop, bool) const {
    Order own;
    for (const Neighbour& other : neighbours_.of(stop))
        if (of(other.stop) == of(stop)) own.push_back(other.stop);
    return own;
}

Cost SymmetricClusters::borderCost(Stop stop, bool) const {
    Cost least = problem_.penalty;
    for (const Neighbour& other : neighbours_.of(stop))
        if (of(other.stop) != of(stop))
            least = std::min(least, isFixed(stop, other.stop) ? 0 : cost(stop, other.stop));
    return least;
}
