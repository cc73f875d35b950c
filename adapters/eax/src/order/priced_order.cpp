#include "order/priced_order.h"

namespace {
// A change is followed through at most so many clusters, since with ties its effect may never die out.
constexpr int kMostSteps = 40;
constexpr int kMostBlocks = blocksFor(kMostPorts);
}  // namespace

OrderLayout::OrderLayout(const PathTables& paths, const Junctions& tables) : junctions(tables) {
    for (int cluster = 0; cluster < paths.clusters(); ++cluster) {
        const int ports = count(paths.ports(cluster));
        clusters.push_back({paths.table(cluster).data(), blocks, static_cast<short>(ports),
                            static_cast<short>(blocksFor(ports))});
        blocks += 2 * blocksFor(ports);
    }
}

// Carries the state of this side onwards, for as long as that changes anything.
WITH_AVX2 void PricedOrder::propagate(int side, int mostSteps) {
    const OrderLayout::Cluster* const clusters = layout_.clusters.data();
    Side* const sides = sides_.data();
    Lanes* const states = states_.data();
    const Lanes* state = states + stateAt(side);
    for (bool changed = true; changed && mostSteps > 0; --mostSteps) {
        assert(sides[side].to != kNone);
        const int onward = sides[side].to ^ 1;
        const OrderLayout::Cluster to = clusters[onward >> 1];
        const Lanes* cells = sides[side].cells;
        if (!cells) cells = layout_.junctions.table(side >> 1, onward >> 1, kNone).cells;
        Lanes entries[kMostBlocks], exits[kMostBlocks];
        minPlus(state, clusters[side >> 1].ports, cells, to.blocks, entries);
        minPlus(entries, to.ports, to.paths, to.blocks, exits);
        const Cost32 added = normalise(exits, to.blocks);

        oldSides_.emplace_back(onward, sides[onward]);
        length_ += added - sides[onward].added;
        sides[onward].added = added;
        const int first = to.first + (onward & 1) * to.blocks;
        changed = false;
        for (int block = 0; block < to.blocks; ++block) {
            if (exits[block].equals(states[first + block])) continue;
            oldPlaces_.push_back(first + block);
            oldStates_.push_back(states[first + block]);
            states[first + block] = exits[block];
            changed = true;
        }
        side = onward;
        state = states + first;
    }
}

WITH_AVX2 Cost PricedOrder::priceVia(int side, int entry, int length, int other, Cost bar) const {
    const Junctions& junctions = layout_.junctions;
    Lanes entries[kMostBlocks], exits[kMostBlocks];
    const Lanes* state = &states_[stateAt(side)];
    for (Cost cost = 0;; --length, side = entry ^ 1, entry = facing(side), state = exits) {
        const int from = side >> 1, to = (length > 0 ? entry : other) >> 1, number = junctions.find(from, to);
        if (number == kNone && bar < kInfinite && cost + junctions.coarse().cost(from, to) / 2 >= bar)
            return bar;
        const auto table = junctions.table(from, to, number);
        if ((cost += table.shared) >= bar) return bar;
        const auto& cluster = layout_.clusters[to];
        minPlus(state, layout_.clusters[from].ports, table.cells, cluster.blocks, entries);
        if (length == 0) return cost + leastSum(entries, &states_[stateAt(other)], cluster.blocks);
        minPlus(entries, cluster.ports, cluster.paths, cluster.blocks, exits);
    }
}

// Returns what the junction's cells share, in both directions.
WITH_AVX2 Cost PricedOrder::join(int side, int other) {
    Cost shared = 0;
    for (int direction = 0; direction < 2; ++direction, std::swap(side, other)) {
        const int number = layout_.junctions.find(side >> 1, other >> 1);
        const auto table = layout_.junctions.table(side >> 1, other >> 1, number);
        sides_[side].to = other;
        sides_[side].cells = number == kNone ? nullptr : table.cells;
        shared += table.shared;
    }
    return shared;
}

// The reverse of join().
WITH_AVX2 Cost PricedOrder::cut(int side) {
    const int other = facing(side);
    assert(other != kNone && facing(other) == side);
    for (int end : {side, other}) {
        oldSides_.emplace_back(end, sides_[end]);
        sides_[end].to = kNone;
    }
    return 2 * layout_.junctions.table(side >> 1, other >> 1, layout_.junctions.find(side >> 1, other >> 1))
                   .shared;
}

// Link-time optimisation objects to a function with clones that another file calls.
Cost PricedOrder::joinCostVia(int side, int entry, int length, int other, Cost bar) const {
    return priceVia(side, entry, length, other, bar);
}

PricedOrder::PricedOrder(const OrderLayout& layout, const Order& order)
    : layout_(layout), sides_(2 * order.size()), states_(layout.blocks, impossible()) {
    assert(count(order) == count(layout.clusters) && count(order) >= 3);
    // The walk in each direction begins with all exits alike.
    for (int side : {2 * order.front() + 1, 2 * order.back()})
        std::fill_n(flat(&states_[stateAt(side)]), layout.clusters[side >> 1].ports, 0);
    int previous = order.back();
    for (int cluster : order) {
        length_ += join(2 * previous + 1, 2 * cluster);
        previous = cluster;
    }
    for (int cluster : order) {
        propagate(2 * cluster + 1, 1);
        keep();
    }
    for (auto cluster = order.rbegin(); cluster != order.rend(); ++cluster) {
        propagate(2 * *cluster, 1);
        keep();
    }
    propagate(2 * order.front() + 1, kMostSteps);
    propagate(2 * order.back(), kMostSteps);
    keep();
}

Cost PricedOrder::exchange(const Edge* removed, const Edge* added, int edges) {
    const Cost before = length_;
    for (const Edge* edge = removed; edge != removed + edges; ++edge)
        length_ -= cut(sideTowards(edge->a, edge->b));
    for (const Edge* edge = added; edge != added + edges; ++edge)
        length_ += join(sideTowards(edge->a, kNone), sideTowards(edge->b, kNone));
    for (const Edge* edge = added; edge != added + edges; ++edge) {
        const int side = sideTowards(edge->a, edge->b);
        propagate(side, kMostSteps);
        propagate(sides_[side].to, kMostSteps);
    }
    return before - length_;
}

Cost PricedOrder::lossOf(Stop a, Stop b, Stop c, Stop d) const {
    const int ofA = sideTowards(a, b), ofB = sides_[ofA].to, ofC = sideTowards(c, d), ofD = sides_[ofC].to;
    return 2 * (joinCost(ofA, ofC) + joinCost(ofB, ofD) - joinCost(ofA, ofB) - joinCost(ofC, ofD));
}

void PricedOrder::keep() {
    oldSides_.clear();
    oldPlaces_.clear();
    oldStates_.clear();
    keptLength_ = length_;
}

void PricedOrder::undo() {
    for (auto old = oldSides_.rbegin(); old != oldSides_.rend(); ++old) sides_[old->first] = old->second;
    for (int index = count(oldPlaces_) - 1; index >= 0; --index)
        states_[oldPlaces_[index]] = oldStates_[index];
    length_ = keptLength_;
    keep();
}

std::vector<std::pair<int, int>> PricedOrder::ends(const Order& order) const {
    const int size = count(order);
    // What each port of a cluster costs, when it is reached from a neighbour with this state, or by this
    // port.
    const auto reach = [&](int cluster, int neighbour, int port, Lanes* costs) {
        Lanes only[kMostBlocks];
        for (Lanes& lanes : only) lanes.fill(kImpossible);
        if (port != kNone) flat(only)[port] = 0;
        minPlus(port == kNone ? &states_[stateAt(sideTowards(neighbour, cluster))] : only,
                layout_.clusters[neighbour].ports,
                layout_.junctions.table(neighbour, cluster, layout_.junctions.find(neighbour, cluster)).cells,
                layout_.clusters[cluster].blocks, costs);
    };
    std::vector<std::pair<int, int>> chosen;
    for (int place = 0; place < size; ++place) {
        const auto& cluster = layout_.clusters[order[place]];
        Lanes in[kMostBlocks], out[kMostBlocks];
        reach(order[place], order[(place + size - 1) % size], place == 0 ? kNone : chosen.back().second, in);
        reach(order[place], order[(place + 1) % size], place == size - 1 ? chosen.front().first : kNone, out);
        std::pair<Cost32, std::pair<int, int>> best{4 * kImpossible, {}};
        for (int entry = 0; entry < cluster.ports; ++entry)
            for (int exit = 0; exit < cluster.ports; ++exit)
                best = std::min(best, {flat(in)[entry] + flat(out)[exit] +
                                           flat(cluster.paths)[cellAt(cluster.ports, entry, exit)],
                                       {entry, exit}});
        chosen.push_back(best.second);
    }
    return chosen;
}
