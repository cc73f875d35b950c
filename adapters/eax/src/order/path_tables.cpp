#include "order/path_tables.h"

#include <numeric>

namespace {

constexpr Cost kLongestUsedEdge = 1 << 21;  // when scaled

}  // namespace

PathTables::PathTables(const Problem& problem, const Neighbours& neighbours)
    : problem_(problem), clusters_(problem.clusters) {
    for (Span span{0, 0}; span.second < problem.size();) {
        span = problem.spanOf(span.second);
        Cluster& cluster = clusters_[problem.cluster(span.first)];
        cluster.span = span;
        if (cluster.size() > kMostExactStops && cluster.size() <= kMostExploredStops)
            cluster.paths.emplace(problem, neighbours, span.first, span.second);
    }
}

// Visits each whole cluster with the place where it begins.
template <typename Visitor>
void PathTables::forEachRun(const Order& tour, Visitor visit) const {
    const int size = count(tour);
    const auto clusterAt = [&](int place) {
        return problem_.cluster(tour[place < size ? place : place - size]);
    };
    for (int place = 1; place <= size; ++place) {
        const int cluster = clusterAt(place);
        if (cluster == clusterAt(place - 1)) continue;
        int end = place + 1;
        while (clusterAt(end) == cluster) ++end;
        if (end - place == clusters_[cluster].size()) visit(cluster, place);
    }
}

void PathTables::offer(const Order& tour) {
    forEachRun(tour, [&](int number, int place) {
        Cluster& cluster = clusters_[number];
        if (!cluster.paths) return;
        Cost cost = 0;
        for (int step = place + 1; step < place + cluster.size(); ++step)
            cost += problem_.baseCost(tour[(step - 1) % count(tour)], tour[step % count(tour)]);
        cluster.paths->offer(tour, place, cost);
    });
}

void PathTables::update(const Order& tour, Workers& workers, const Control& control) {
    assert(problem_.isValid(tour));
    offer(tour);
    forEachRun(tour, [&](int number, int place) {
        Order& path = clusters_[number].present;
        path.resize(clusters_[number].size());
        for (Stop& stop : path) stop = tour[place++ % count(tour)];
    });
    Cost longest = 0;
    Stop previous = tour.back();
    for (Stop stop : tour) {
        if (problem_.sites[stop].partner != previous)
            longest = std::max(longest, problem_.baseCost(previous, stop));
        previous = stop;
    }
    for (shift_ = 0; longest >> shift_ > kLongestUsedEdge;) ++shift_;

    std::vector<ExactPaths> exact(workers.size());
    workers.forEach(clusters(), [&](int number, int thread) {
        Cluster& cluster = clusters_[number];
        if (control.halted()) return;
        if (cluster.paths) cluster.paths->explore(kThoroughExpansions, control);
        if (cluster.size() > 1 && cluster.size() <= kMostExactStops)
            tabulateExactly(cluster, exact[thread]);
        else
            tabulateKnown(cluster);
    });
}

void PathTables::pose(const Cluster& cluster, ExactPaths& exact) const {
    const Stop first = cluster.span.first;
    exact.pose(cluster.size(), [&](int a, int b) { return scaled(problem_.baseCost(first + a, first + b)); });
}

void PathTables::tabulateExactly(Cluster& cluster, ExactPaths& exact) const {
    const int size = cluster.size();
    const Stop first = cluster.span.first;
    cluster.ports.resize(size);
    std::iota(cluster.ports.begin(), cluster.ports.end(), first);
    cluster.table.assign(size * blocksFor(size) + kLanes, impossible());
    Cost32* cells = flat(cluster.table.data());
    pose(cluster, exact);
    for (int a = 0; a + 1 < size; ++a) {
        if (a % kLanes == 0) exact.solveFrom(a);
        for (int b = a + 1; b < size; ++b)
            cells[cellAt(size, a, b)] = cells[cellAt(size, b, a)] = exact.length(a % kLanes, b);
    }
    const Order& path = cluster.present;
    Cost length = 0;
    for (int place = 1; place < size; ++place)
        length += scaled(problem_.baseCost(path[place - 1], path[place]));
    cluster.presentIsBest = length <= cells[cellAt(size, path.front() - first, path.back() - first)];
    normalise(cluster.table.data(), count(cluster.table));
}

void PathTables::tabulateKnown(Cluster& cluster) const {
    const Stop first = cluster.span.first;
    std::vector<Stop>& ports = cluster.ports;
    ports.clear();
    std::vector<int> portOf(cluster.size(), kNone);
    const auto admit = [&](int stop) {
        if (portOf[stop] == kNone && count(ports) < kMostPorts) {
            portOf[stop] = count(ports);
            ports.push_back(first + stop);
        }
    };
    Pairs pairs{{cluster.present.front() - first, cluster.present.back() - first, 0}};
    admit(pairs[0].a);
    admit(pairs[0].b);
    if (cluster.paths) pairs = cluster.paths->byEstimate();
    Cost shortest = kInfinite;
    for (const auto& [a, b, cost] : pairs) {
        admit(a);
        admit(b);
        shortest = std::min(shortest, cost);
    }

    const int size = count(ports);
    cluster.table.assign(size * blocksFor(size) + kLanes, impossible());
    Cost32* cells = flat(cluster.table.data());
    for (const auto& [a, b, cost] : pairs)
        if (portOf[a] != kNone && portOf[b] != kNone)
            cells[cellAt(size, portOf[a], portOf[b])] = cells[cellAt(size, portOf[b], portOf[a])] =
                static_cast<Cost32>(std::min<Cost>(scaled(cost - shortest), kImpossible));
    cluster.presentIsBest = !cluster.paths;
}

void PathTables::append(int number, int entry, int exit, ExactPaths& scratch, Order& order) const {
    const Cluster& cluster = clusters_[number];
    const Order& path = cluster.present;
    const Stop first = cluster.span.first, from = cluster.ports[entry], to = cluster.ports[exit];
    assert(count(path) == cluster.size());
    const bool known = flat(cluster.table.data())[cellAt(count(cluster.ports), entry, exit)] < kImpossible;
    if (!known ||
        (cluster.presentIsBest && std::minmax(from, to) == std::minmax(path.front(), path.back()))) {
        if (from == path.front())
            order.insert(order.end(), path.begin(), path.end());
        else
            order.insert(order.end(), path.rbegin(), path.rend());
    } else if (cluster.paths) {
        cluster.paths->append(from - first, to - first, order);
    } else {
        pose(cluster, scratch);
        scratch.append(entry, exit, first, order);
    }
}
