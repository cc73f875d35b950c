#include "order/estimates.h"

namespace {

constexpr Neighbours::Shape kNearCentres = [] {
    Neighbours::Shape shape{};
    shape.own = 6;
    shape.foreign = 3;
    shape.quadrants = true;
    shape.mostForeign = 3;
    return shape;
}();
constexpr int kMostPromising = 6;
constexpr int kMostCandidates = 10;

// The port that is nearest to all the others.
Stop centreOf(const Problem& problem, const std::vector<Stop>& ports) {
    std::pair<Cost, Stop> best{kInfinite, kNone};
    for (Stop port : ports) {
        Cost sum = 0;
        for (Stop other : ports) sum += other == port ? 0 : problem.baseCost(port, other);
        best = std::min(best, {sum, port});
    }
    return best.second;
}

}  // namespace

Estimates::Estimates(const Problem& problem, const Neighbours& neighbours, const PathTables& paths,
                     const Order& order, Workers& workers)
    : problem_(problem),
      paths_(paths),
      junctions_(paths, coarse_),
      leaving_(paths.size()),
      estimates_(paths.size() * Junctions::kMostKept),
      excess_(paths.size()) {
    std::vector<Stop> centres(paths.size());
    workers.forEach(paths.size(), [&](int cluster, int) {
        centres[cluster] = centreOf(problem, paths.ports(cluster));
        prepareLeaving(cluster, neighbours);
    });
    centres_ = problem.coarsened(centres);
    coarse_ = centres_.estimatedBy([this](int from, int to) { return guess(from, to); });
    coarse_.penalty = 2 * std::max<Cost>(paths.scaled(problem.penalty), Cost{16} * kImpossible);
    choose(neighbours, order, workers);
    junctions_.tabulate(workers);
    for (int cluster = 0; cluster < paths.size(); ++cluster) prepareGuesses(cluster);
}

// The answer is the same in both directions, which local search relies on.
WITH_AVX2 Cost Estimates::guess(int from, int to) const {
    if (const int number = junctions_.find(from, to); number != kNone) return estimates_[number];
    // A cluster with room left has kept the junctions of all that list it.
    if (junctions_.isFull(from))
        if (const int number = junctions_.find(to, from); number != kNone) return estimates_[number];
    return std::max<Cost>(0, 2 * paths_.scaled(centres_.baseCost(from, to)) + excess_[from] + excess_[to]);
}

void Estimates::prepareLeaving(int cluster, const Neighbours& neighbours) {
    const auto& ports = paths_.ports(cluster);
    std::vector<Lanes> entering(blocksFor(count(ports)), impossible());
    for (int port = 0; port < count(ports); ++port) {
        Cost least = kImpossible / 2;
        for (const Neighbour& other : neighbours.of(ports[port])) {
            if (other.cost < 0) least = 0;
            if (problem_.cluster(other.stop) != cluster && other.stop != problem_.freeStop)
                least = std::min(least, paths_.scaled(problem_.baseCost(ports[port], other.stop)));
        }
        flat(entering.data())[port] = static_cast<Cost32>(least);
    }
    leaving_[cluster].resize(entering.size());
    minPlus(entering.data(), count(ports), paths_.towards(exitSide(cluster)), count(entering),
            leaving_[cluster].data());
    normalise(leaving_[cluster].data(), count(entering));
}

// Keeps the order's own junctions, those between near centres, and the most promising between near stops.
// More of the last fill the room that is left, since near centres say little where clusters overlap.
void Estimates::choose(const Neighbours& neighbours, const Order& order, Workers& workers) {
    const Neighbours nearCentres(centres_, kNearCentres, workers);
    std::vector<std::vector<int>> chosen(paths_.size());
    std::vector<std::vector<int>> spare(paths_.size());
    workers.forEach(paths_.size(), [&](int cluster, int) {
        std::vector<int> pool;
        for (Stop port : paths_.ports(cluster))
            for (const Neighbour& other : neighbours.of(port)) pool.push_back(problem_.cluster(other.stop));
        std::sort(pool.begin(), pool.end());
        pool.erase(std::unique(pool.begin(), pool.end()), pool.end());
        std::vector<std::pair<Cost, int>> ranked;
        for (int other : pool)
            if (other != cluster)
                ranked.emplace_back(count(pool) > kMostPromising + 1
                                        ? estimate(junctions_.table(cluster, other, kNone), cluster, other)
                                        : 0,
                                    other);
        std::sort(ranked.begin(), ranked.end());
        for (int rank = 0; rank < count(ranked); ++rank)
            (rank < kMostPromising ? chosen : spare)[cluster].push_back(ranked[rank].second);
        for (const Neighbour& other : nearCentres.of(cluster)) chosen[cluster].push_back(other.stop);
    });

    int previous = order.back();
    for (int cluster : order) {
        junctions_.keep(cluster, previous);
        junctions_.keep(previous, cluster);
        previous = cluster;
    }
    for (int cluster = 0; cluster < paths_.size(); ++cluster)
        for (int other : chosen[cluster]) junctions_.keep(cluster, other);
    for (int cluster = 0; cluster < paths_.size(); ++cluster)
        for (int other : chosen[cluster]) junctions_.keep(other, cluster);
    for (int cluster = 0; cluster < paths_.size(); ++cluster) {
        for (int other : spare[cluster]) {
            if (junctions_.isFull(cluster)) break;
            junctions_.keep(cluster, other);
            junctions_.keep(other, cluster);
        }
    }
}

void Estimates::prepareGuesses(int cluster) {
    Cost excess = 0;
    int seen = 0;
    for (int to : junctions_.keptFrom(cluster)) {
        const int number = junctions_.find(cluster, to);
        estimates_[number] = estimate(junctions_.table(cluster, to, number), cluster, to) -
                             coarse_.shares(cluster, to) * coarse_.penalty;
        if (coarse_.sites[cluster].partner == to || to == coarse_.freeStop) continue;
        excess += estimates_[number] / 2 - paths_.scaled(centres_.baseCost(cluster, to));
        ++seen;
    }
    excess_[cluster] = excess / std::max(seen, 1);
}

Cost Estimates::estimate(Junctions::Table table, int from, int to) const {
    Lanes sums[blocksFor(kMostPorts)];
    const int blocks = count(leaving_[to]);
    minPlus(leaving_[from].data(), count(paths_.ports(from)), table.cells, blocks, sums);
    return 2 * (table.shared + leastSum(sums, leaving_[to].data(), blocks));
}

Neighbours Estimates::candidates() const {
    return Neighbours(coarse_, coarse_.clusters > 1 ? Junctions::kMostKept : kMostCandidates,
                      [&](int cluster) { return junctions_.keptFrom(cluster); });
}
