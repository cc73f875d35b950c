#include "order/junctions.h"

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
constexpr int kMostClustersWithFar = 200, kMostStopsWithFar = 2500;  // some 40 MB if all were needed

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

// The answer is the same in both directions, which local search relies on.
WITH_AVX2 Cost Junctions::guess(int from, int to) const {
    if (const int number = find(from, to); number != kNone) return estimates_[number];
    if (flat(near_.data())[(from + 1) * kMostNear - 1] != kNone)  // else it had room for all that list it
        if (const int number = find(to, from); number != kNone) return estimates_[number];
    return std::max<Cost>(0, 2 * paths_.scaled(centres_.baseCost(from, to)) + excess_[from] + excess_[to]);
}

Junctions::Junctions(const Problem& problem, const Neighbours& neighbours, const PathTables& paths,
                     const Order& tour, Workers& workers)
    : problem_(problem),
      paths_(paths),
      leaving_(paths.clusters()),
      near_(paths.clusters() * kBlocks),
      kept_(paths.clusters() * kMostNear),
      estimates_(kept_.size()),
      excess_(paths.clusters()),
      far_(paths.clusters() <= kMostClustersWithFar && problem.size() <= kMostStopsWithFar
               ? paths.clusters() * paths.clusters()
               : 0) {
    std::vector<Stop> centres(paths.clusters());
    workers.forEach(paths.clusters(), [&](int cluster, int) {
        centres[cluster] = centreOf(problem, paths.ports(cluster));
        prepareLeaving(cluster, neighbours);
    });
    centres_ = problem.coarsened(centres);
    coarse_ = centres_.estimatedBy([this](int from, int to) { return guess(from, to); });
    coarse_.penalty = 2 * std::max<Cost>(paths.scaled(problem.penalty), Cost{16} * kImpossible);
    choose(neighbours, tour, workers);

    int cells = 0;
    for (int number = 0; number < count(kept_); ++number) {
        kept_[number].first = cells;
        if (const int to = flat(near_.data())[number]; to != kNone)
            cells += count(paths.ports(number / kMostNear)) * blocksFor(count(paths.ports(to)));
    }
    cells_.resize(cells + kLanes);
    workers.forEach(paths.clusters(), [&](int cluster, int) { tabulate(cluster); });
    for (int cluster = 0; cluster < paths.clusters(); ++cluster) prepareGuesses(cluster);
}

void Junctions::prepareLeaving(int cluster, const Neighbours& neighbours) {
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
    minPlus(entering.data(), count(ports), paths_.table(cluster).data(), count(entering),
            leaving_[cluster].data());
    normalise(leaving_[cluster].data(), count(entering));
}

// The tour's own junctions, those between near centres, and the most promising between near stops.
void Junctions::choose(const Neighbours& neighbours, const Order& tour, Workers& workers) {
    const Neighbours nearCentres(centres_, kNearCentres, workers);
    std::vector<std::vector<int>> chosen(paths_.clusters());
    workers.forEach(paths_.clusters(), [&](int cluster, int) {
        std::vector<int> pool;
        for (Stop port : paths_.ports(cluster))
            for (const Neighbour& other : neighbours.of(port)) pool.push_back(problem_.cluster(other.stop));
        std::sort(pool.begin(), pool.end());
        pool.erase(std::unique(pool.begin(), pool.end()), pool.end());
        std::vector<std::pair<Cost, int>> ranked;
        for (int other : pool)
            if (other != cluster)
                ranked.emplace_back(
                    count(pool) > kMostPromising + 1 ? estimate(cluster, other, farTable(cluster, other)) : 0,
                    other);
        std::sort(ranked.begin(), ranked.end());
        ranked.resize(std::min(count(ranked), kMostPromising));
        for (const auto& entry : ranked) chosen[cluster].push_back(entry.second);
        for (const Neighbour& other : nearCentres.of(cluster)) chosen[cluster].push_back(other.stop);
    });

    for (Lanes& lanes : near_) lanes.fill(kNone);
    int previous = problem_.cluster(tour.back());
    for (Stop stop : tour) {
        const int cluster = problem_.cluster(stop);
        if (cluster != previous) {
            add(cluster, previous);
            add(previous, cluster);
        }
        previous = cluster;
    }
    for (int cluster = 0; cluster < paths_.clusters(); ++cluster)
        for (int other : chosen[cluster]) add(cluster, other);
    for (int cluster = 0; cluster < paths_.clusters(); ++cluster)
        for (int other : chosen[cluster]) add(other, cluster);
}

void Junctions::add(int from, int to) {
    if (const int vacant = find(from, kNone); vacant != kNone && find(from, to) == kNone)
        flat(near_.data())[vacant] = to;
}

void Junctions::tabulate(int cluster) {
    for (int number = cluster * kMostNear; number < (cluster + 1) * kMostNear; ++number)
        if (const int to = flat(near_.data())[number]; to != kNone)
            kept_[number].shared = fill(cluster, to, cells_.data() + kept_[number].first);
}

void Junctions::prepareGuesses(int cluster) {
    Cost excess = 0;
    int seen = 0;
    for (int number = cluster * kMostNear; number < (cluster + 1) * kMostNear; ++number) {
        const int to = flat(near_.data())[number];
        if (to == kNone) break;
        const Cost whole = estimate(cluster, to, table(cluster, to, number));
        estimates_[number] = whole - coarse_.shares(cluster, to) * coarse_.penalty;
        if (coarse_.sites[cluster].partner == to || to == coarse_.freeStop) continue;
        excess += estimates_[number] / 2 - paths_.scaled(centres_.baseCost(cluster, to));
        ++seen;
    }
    excess_[cluster] = excess / std::max(seen, 1);
}

Cost Junctions::fill(int from, int to, Lanes* cells) const {
    const auto &exits = paths_.ports(from), &entries = paths_.ports(to);
    const int rows = count(exits), blocks = rows * blocksFor(count(entries));
    for (int block = 0; block < blocks; ++block) cells[block].fill(kImpossible);
    assert(from != to);
    const bool fixed = coarse_.sites[from].partner == to;
    Cost costs[kMostPorts * kMostPorts], *cost = costs, least = kInfinite;
    for (Stop exit : exits) {
        for (Stop entry : entries) {
            *cost = !fixed                                  ? paths_.scaled(problem_.baseCost(exit, entry))
                    : problem_.sites[exit].partner == entry ? 0
                                                            : kImpossible;
            least = std::min(least, *cost++);
        }
    }
    cost = costs;
    for (int row = 0; row < rows; ++row)
        for (int column = 0; column < count(entries); ++column)
            flat(cells)[cellAt(rows, row, column)] =
                static_cast<Cost32>(std::min<Cost>(*cost++ - least, kImpossible));
    return fixed ? -coarse_.penalty : least + coarse_.shares(from, to) * (coarse_.penalty / 2);
}

Junctions::Table Junctions::farTable(int from, int to) const {
    thread_local Lanes cells[kMostPorts * blocksFor(kMostPorts) + kLanes];
    if (far_.empty()) return {cells, fill(from, to, cells)};
    Far& far = far_[from * paths_.clusters() + to];
    if (far.state.load(std::memory_order_acquire) == Far::Ready) return {far.cells.data(), far.shared};
    if (auto unused = Far::Unused; !far.state.compare_exchange_strong(unused, Far::Claimed))
        return {cells, fill(from, to, cells)};
    far.cells.resize(count(paths_.ports(from)) * blocksFor(count(paths_.ports(to))) + kLanes);
    far.shared = fill(from, to, far.cells.data());
    far.state.store(Far::Ready, std::memory_order_release);
    return {far.cells.data(), far.shared};
}

Cost Junctions::estimate(int from, int to, Table table) const {
    Lanes sums[blocksFor(kMostPorts)];
    const int blocks = count(leaving_[to]);
    minPlus(leaving_[from].data(), count(paths_.ports(from)), table.cells, blocks, sums);
    return 2 * (table.shared + leastSum(sums, leaving_[to].data(), blocks));
}

Neighbours Junctions::candidates() const {
    return Neighbours(coarse_, coarse_.clusters > 1 ? kMostNear : kMostCandidates, [&](int cluster) {
        const Cost32* first = flat(near_.data()) + cluster * kMostNear;
        return std::vector<Stop>(first, std::find(first, first + kMostNear, kNone));
    });
}
