#include "ends/passages.h"

namespace {
constexpr int kPathsPerStop = 5, kFewestPaths = 100;  // through a cluster
}  // namespace

int followedFrom(const Pairs& links, const Cost* exits, int stop, Cost reached) {
    for (const auto& [a, b, cost] : links)
        if (b == stop && exits[a] + cost == reached) return a;
    return kNone;
}

int traversedFrom(const Pairs& paths, const Cost* entries, int stop, Cost reached) {
    for (const auto& [a, b, cost] : paths)
        if ((a == stop || b == stop) && entries[a + b - stop] + cost == reached) return a + b - stop;
    return kNone;
}

Passages::Passages(const Problem& problem, const Neighbours& neighbours)
    : problem_(problem),
      costs_(problem, neighbours),
      through_(problem.clusters),
      onward_(problem.size()),
      twiceLeastShares_(problem.clusters) {
    for (Stop first = 0, last = 0; first < problem.size(); first = last) {
        while (last < problem.size() && problem.cluster(last) == problem.cluster(first)) ++last;
        clusterOf_.resize(last, clusters());
        paths_.emplace_back(costs_, Span{first, last});
    }
}

Visits Passages::offer(const Order& order) {
    const int size = count(order);
    Visits visits;
    int place = 0;
    while (problem_.cluster(order[place]) == problem_.cluster(order.back())) ++place;
    while (count(visits) < clusters()) {
        const int cluster = clusterOf_[order[place]], start = place;
        KnownPaths& paths = paths_[cluster];
        Cost cost = 0;
        for (int step = 1; step < paths.size(); ++step) {
            const int next = place + 1 == size ? 0 : place + 1;
            if (clusterOf_[order[next]] != cluster) return {};
            cost += problem_.cost(order[place], order[next]);
            place = next;
        }
        paths.offer(order, start, cost);
        visits.push_back({cluster, order[start] - paths.first(), order[place] - paths.first()});
        place = (place + 1) % size;
    }
    return visits;
}

void Passages::explore(int expansionsPerStop, Workers& workers, const Control& control) {
    workers.forEach(clusters(), [&](int cluster, int) {
        KnownPaths& paths = paths_[cluster];
        if (!paths.explore(expansionsPerStop, control)) return;
        through_[cluster] = paths.promising(kFewestPaths + kPathsPerStop * paths.size());
        Cost* onward = onward_.data() + paths.first();
        std::fill_n(onward, paths.size(), kInfinite);
        traverse(through_[cluster], paths.exitCosts().data(), onward);
        Cost least = kInfinite;
        for (const auto& [a, b, cost] : through_[cluster])
            least = std::min(least, 2 * cost + exitCost(cluster, a) + exitCost(cluster, b));
        twiceLeastShares_[cluster] = least + 2 * penalty();
    });
}

Order Passages::tourOf(const Visits& visits) const {
    Order order;
    for (const auto& [cluster, entry, exit] : visits) paths_[cluster].append(entry, exit, order);
    return order;
}
