#include "paths/path_tables.h"

#include <numeric>

namespace {

constexpr Cost kLongestUsualLeg = 1 << 21;  // when scaled, so that kDearestLeg is ten times as much
constexpr Cost kUsualLegInMedians = 1 << 12;

}  // namespace

PathTables::PathTables(const Clusters& clusters, Known known)
    : clusters_(clusters),
      mostPorts_(known == Known::All ? kMostPorts : kUsualPorts),
      tables_(clusters.size()) {
    for (int cluster = 0; cluster < size(); ++cluster) {
        Table& table = tables_[cluster];
        table.first = clusters.span(cluster).first;
        table.stops = clusters.span(cluster).second - table.first;
        if (known == Known::All || (table.stops > kMostExactStops && table.stops <= kMostExploredStops))
            table.known.emplace(clusters, clusters.span(cluster));
    }
}

// Visits each cluster that the tour keeps whole, with the place where it begins.
template <typename Visitor>
void PathTables::forEachWholeCluster(const Order& tour, Visitor visit) const {
    const int stops = count(tour);
    const auto clusterAt = [&](int place) {
        return clusters_.of(tour[place < stops ? place : place - stops]);
    };
    for (int place = 1; place <= stops; ++place) {
        const int cluster = clusterAt(place);
        if (cluster == clusterAt(place - 1)) continue;
        int end = place + 1;
        while (clusterAt(end) == cluster) ++end;
        if (end - place == tables_[cluster].stops) visit(cluster, place);
    }
}

void PathTables::offer(const Order& tour) {
    forEachWholeCluster(tour, [&](int cluster, int place) {
        Table& table = tables_[cluster];
        if (!table.known) return;
        Cost cost = 0;
        const auto at = [&](int step) { return tour[step < count(tour) ? step : step - count(tour)]; };
        for (int step = place + 1; step < place + table.stops; ++step)
            cost += clusters_.cost(at(step - 1), at(step));
        table.known->offer(tour, place, cost);
    });
}

// The unit follows the legs that the tour uses. It leaves out any that are far dearer than the rest, since a
// closed leg would otherwise round all the others to nothing.
void PathTables::chooseUnit(const Order& tour) {
    std::vector<Cost> legs;
    Stop previous = tour.back();
    for (Stop stop : tour) {
        const Cost leg = clusters_.cost(previous, stop);
        if (leg > 0 && !clusters_.isFixed(previous, stop)) legs.push_back(leg);
        previous = stop;
    }
    shift_ = 0;
    if (legs.empty()) return;
    const auto median = legs.begin() + count(legs) / 2;
    std::nth_element(legs.begin(), median, legs.end());
    for (Cost leg : legs)
        while (leg / kUsualLegInMedians <= *median && leg >> shift_ > kLongestUsualLeg) ++shift_;
}

void PathTables::update(const Order& tour, Workers& workers, const Control& control) {
    assert(count(clusters_.orderOf(tour)) == size());
    offer(tour);
    forEachWholeCluster(tour, [&](int cluster, int place) {
        Order& path = tables_[cluster].present;
        path.resize(tables_[cluster].stops);
        for (Stop& stop : path) stop = tour[place++ % count(tour)];
    });
    chooseUnit(tour);

    std::vector<ExactPaths> exact(workers.size());
    workers.forEach(size(), [&](int cluster, int thread) {
        Table& table = tables_[cluster];
        if (control.halted()) return;
        if (table.isSearched()) table.known->explore(kThoroughExpansions, control);
        if (table.stops > 1 && table.stops <= kMostExactStops) {
            tabulateExactly(table, exact[thread]);
            control.addWork(Work{table.stops} * table.stops << table.stops);
        } else {
            tabulateKnown(table);
        }
    });
}

void PathTables::pose(const Table& table, ExactPaths& exact) const {
    exact.pose(table.stops, [&](int from, int to) {
        return scaled(clusters_.cost(table.first + from, table.first + to));
    });
}

void PathTables::clear(Table& table) const {
    const int ports = count(table.ports);
    table.forwards.assign(ports * blocksFor(ports) + kLanes, impossible());
    if (clusters_.directed()) table.backwards = table.forwards;
}

void PathTables::enter(Table& table, int entry, int exit, Cost32 length) const {
    const int ports = count(table.ports);
    std::vector<Lanes>& backwards = clusters_.directed() ? table.backwards : table.forwards;
    flat(table.forwards.data())[cellAt(ports, entry, exit)] = length;
    flat(backwards.data())[cellAt(ports, exit, entry)] = length;
}

void PathTables::tabulateExactly(Table& table, ExactPaths& exact) const {
    const int stops = table.stops;
    table.ports.resize(stops);
    std::iota(table.ports.begin(), table.ports.end(), table.first);
    clear(table);
    pose(table, exact);
    const bool directed = clusters_.directed();
    for (int entry = 0; entry < (directed ? stops : stops - 1); ++entry) {
        if (entry % kLanes == 0) exact.solveFrom(entry);
        for (int exit = directed ? 0 : entry + 1; exit < stops; ++exit)
            if (exit != entry) enter(table, entry, exit, exact.length(entry % kLanes, exit));
    }

    const auto portAt = [&](int place) { return table.present[place] - table.first; };
    Cost length = 0;
    for (int place = 1; place < stops; ++place) length += exact.leg(portAt(place - 1), portAt(place));
    table.presentIsBest = length <= flat(table.forwards.data())[cellAt(stops, portAt(0), portAt(stops - 1))];
    normalise(table.forwards.data(), count(table.forwards));
    if (directed) normalise(table.backwards.data(), count(table.backwards));
}

// The ports are the ends of the present path, and those of the most promising others.
void PathTables::tabulateKnown(Table& table) const {
    table.ports.clear();
    std::vector<int> portOf(table.stops, kNone);
    const auto admit = [&](int stop) {
        if (portOf[stop] != kNone || count(table.ports) == mostPorts_) return;
        portOf[stop] = count(table.ports);
        table.ports.push_back(table.first + stop);
    };
    Pairs pairs{{table.present.front() - table.first, table.present.back() - table.first, 0}};
    admit(pairs[0].a);
    admit(pairs[0].b);
    if (table.isSearched()) pairs = table.known->byEstimate();
    const auto hasPorts = [&](const Pair& pair) {
        return portOf[pair.a] != kNone && portOf[pair.b] != kNone;
    };
    Cost shortest = kInfinite;
    for (const Pair& pair : pairs) {
        admit(pair.a);
        admit(pair.b);
        if (hasPorts(pair)) shortest = std::min(shortest, pair.cost);
    }

    clear(table);
    for (const Pair& pair : pairs) {
        if (!hasPorts(pair)) continue;
        const Cost length = std::min<Cost>(scaled(pair.cost - shortest), kImpossible);
        enter(table, portOf[pair.a], portOf[pair.b], static_cast<Cost32>(length));
    }
    table.presentIsBest = !table.isSearched();
}

void PathTables::append(int cluster, int entry, int exit, ExactPaths& scratch, Order& order) const {
    const Table& table = tables_[cluster];
    const Order& path = table.present;
    assert(count(path) == table.stops);
    const Stop from = table.ports[entry];
    const Stop to = table.ports[exit];
    const bool asPresent = from == path.front() && to == path.back();
    const bool asReversed = from == path.back() && to == path.front() && !clusters_.directed();
    const bool possible = flat(table.forwards.data())[cellAt(count(table.ports), entry, exit)] < kImpossible;
    if (!possible || (table.presentIsBest && asPresent)) {
        order.insert(order.end(), path.begin(), path.end());
    } else if (table.presentIsBest && asReversed) {
        order.insert(order.end(), path.rbegin(), path.rend());
    } else if (table.isSearched()) {
        table.known->append(from - table.first, to - table.first, order);
    } else {
        pose(table, scratch);
        scratch.append(entry, exit, table.first, order);
    }
}
