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

Passages::Passages(SymmetricPaths& all, int expansionsPerStop, Workers& workers, const Control& control)
    : problem_(all.problem),
      paths_(problem_.clusters),
      through_(problem_.clusters),
      onward_(problem_.size(), kInfinite),
      twiceLeastShares_(problem_.clusters) {
    workers.forEach(clusters(), [&](int cluster, int) {
        KnownPaths& paths = all.tables.known(cluster);
        paths_[cluster] = &paths;
        paths.explore(expansionsPerStop, control);
        through_[cluster] = paths.promising(kFewestPaths + kPathsPerStop * paths.size());
        Cost* onward = onward_.data() + paths.first();
        traverse(through_[cluster], paths.exitCosts().data(), onward);
        Cost least = kInfinite;
        for (const auto& [a, b, cost] : through_[cluster])
            least = std::min(least, 2 * cost + exitCost(cluster, a) + exitCost(cluster, b));
        twiceLeastShares_[cluster] = least + 2 * penalty();
    });
}

Visits Passages::visitsOf(const Order& tour) const {
    Visits visits;
    Stop previous = tour.back();
    for (Stop stop : tour) {
        const int cluster = problem_.cluster(stop);
        if (problem_.cluster(previous) != cluster) visits.push_back({cluster, stop - first(cluster), kNone});
        previous = stop;
    }
    return visits;
}

Order Passages::tourOf(const Visits& visits) const {
    Order order;
    for (const auto& [cluster, entry, exit] : visits) paths_[cluster]->append(entry, exit, order);
    return order;
}
