#include "order/junctions.h"

namespace {

// Up to here, the far tables would take some 40 MB for each direction if all were needed.
constexpr int kMostClustersWithFar = 200;
constexpr int kMostStopsWithFar = 2500;

}  // namespace

Junctions::Junctions(const PathTables& paths, const Problem& coarse)
    : paths_(paths),
      coarse_(coarse),
      directed_(paths.clusters().directed()),
      nodes_(directed_ ? 2 * paths.size() : paths.size()),
      kept_(nodes_ * kBlocks),
      tables_(nodes_ * kMostKept),
      far_(paths.size() <= kMostClustersWithFar && paths.clusters().stops() <= kMostStopsWithFar
               ? nodes_ * paths.size()
               : 0) {
    for (Lanes& lanes : kept_) lanes.fill(kNone);
}

void Junctions::keep(int from, int to) {
    const int vacant = find(from, kNone);
    if (vacant != kNone && find(from, to) == kNone) flat(kept_.data())[vacant] = to;
}

Order Junctions::keptFrom(int node) const {
    const Cost32* first = flat(kept_.data()) + node * kMostKept;
    return {first, std::find(first, first + kMostKept, kNone)};
}

void Junctions::tabulate(Workers& workers) {
    const Cost32* const kept = flat(kept_.data());
    std::vector<int> firsts(tables_.size() + 1);
    for (int number = 0; number < count(tables_); ++number)
        firsts[number + 1] =
            firsts[number] + (kept[number] == kNone ? 0 : blocksOf(number / kMostKept, kept[number]));
    cells_.resize(firsts.back() + kLanes);
    workers.forEach(nodes_, [&](int node, int) {
        for (int number = node * kMostKept; number < (node + 1) * kMostKept && kept[number] != kNone;
             ++number) {
            Lanes* cells = cells_.data() + firsts[number];
            tables_[number] = {cells, fill(node, kept[number], cells)};
        }
    });
}

// Only the ends of the fixed edge are possible.
void Junctions::fillFixed(int from, int to, Lanes* cells) const {
    const int rows = count(ports(from));
    for (int row = 0; row < rows; ++row)
        for (int column = 0; column < count(ports(to)); ++column)
            if (paths_.clusters().isFixed(ports(from)[row], ports(to)[column]))
                flat(cells)[cellAt(rows, row, column)] = 0;
}

// Returns what the cells share.
Cost Junctions::fill(int from, int to, Lanes* cells) const {
    std::fill_n(cells, blocksOf(from, to), impossible());
    if (!directed_ && coarse_.sites[from].partner == to) {
        fillFixed(from, to, cells);
        return -coarse_.penalty;
    }
    const int rows = count(ports(from));
    const int columns = count(ports(to));
    const bool backwards = directed_ && isEntrySide(from);
    Cost costs[kMostPorts * kMostPorts];
    paths_.clusters().fill(ports(backwards ? to : from), ports(backwards ? from : to), costs);
    Cost least = kInfinite;
    for (Cost* cost = costs; cost != costs + rows * columns; ++cost) {
        *cost = std::clamp(paths_.scaled(*cost), -kDearestJunction, kDearestJunction);
        least = std::min(least, *cost);
    }
    for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < columns; ++column) {
            const Cost cost = costs[backwards ? column * rows + row : row * columns + column];
            flat(cells)[cellAt(rows, row, column)] =
                static_cast<Cost32>(std::min<Cost>(cost - least, kDearestLeg));
        }
    }
    return least + coarse_.shares(from, to) * (coarse_.penalty / 2);
}

Junctions::Table Junctions::farTable(int from, int to) const {
    thread_local Lanes cells[kMostPorts * blocksFor(kMostPorts) + kLanes];
    if (far_.empty()) return {cells, fill(from, to, cells)};
    Far& far = far_[from * paths_.size() + clusterOf(to)];
    if (far.state.load(std::memory_order_acquire) == Far::Ready) return {far.cells.data(), far.shared};
    if (auto unused = Far::Unused; !far.state.compare_exchange_strong(unused, Far::Claimed))
        return {cells, fill(from, to, cells)};
    far.cells.resize(blocksOf(from, to) + kLanes);
    far.shared = fill(from, to, far.cells.data());
    far.state.store(Far::Ready, std::memory_order_release);
    return {far.cells.data(), far.shared};
}
