#include "order/priced_order.h"

#include <tuple>

namespace {
// A change is followed through at most so many clusters, since with ties its effect may never die out.
constexpr int kMostSteps = 40;
constexpr int kMostBlocks = blocksFor(kMostPorts);
}  // namespace

OrderLayout::OrderLayout(const PathTables& tables, const Junctions& between)
    : paths(tables), junctions(between) {
    for (int side = 0; side < 2 * paths.size(); ++side) {
        const int ports = count(paths.ports(clusterOfSide(side)));
        sides.push_back(
            {paths.towards(side), blocks, static_cast<short>(ports), static_cast<short>(blocksFor(ports))});
        blocks += blocksFor(ports);
    }
}

// Carries the state of this side onwards, for as long as that changes anything.
WITH_AVX2 void PricedOrder::propagate(int side, int mostSteps) {
    const OrderLayout::Side* const shapes = layout_.sides.data();
    Side* const sides = sides_.data();
    Lanes* const states = states_.data();
    const Lanes* state = states + shapes[side].first;
    for (bool changed = true; changed && mostSteps > 0; --mostSteps) {
        assert(sides[side].to != kNone);
        const int onward = oppositeSide(sides[side].to);
        const OrderLayout::Side to = shapes[onward];
        const Lanes* cells = sides[side].cells;
        if (!cells) cells = layout_.junctions.table(nodeOf(side), nodeOf(sides[side].to), kNone).cells;
        Lanes entries[kMostBlocks], exits[kMostBlocks];
        minPlus(state, shapes[side].ports, cells, to.blocks, entries);
        minPlus(entries, to.ports, to.paths, to.blocks, exits);
        const Cost32 added = normalise(exits, to.blocks);

        oldSides_.emplace_back(onward, sides[onward]);
        length_ += added - sides[onward].added;
        sides[onward].added = added;
        const int first = to.first;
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

WITH_AVX2 Cost PricedOrder::priceVia(int side, const int* via, int length, int other, Cost bar) const {
    const Junctions& junctions = layout_.junctions;
    // Directed estimates include potentials, so they say nothing about a single junction.
    const bool mayGuess = bar < kInfinite && !directed_;
    Lanes entries[kMostBlocks], exits[kMostBlocks];
    const Lanes* state = stateOf(side);
    Cost cost = 0;
    for (int step = 0;; ++step) {
        const int entry = step < length ? via[step] : other;
        const int from = nodeOf(side);
        const int to = nodeOf(entry);
        const int number = junctions.find(from, to);
        if (number == kNone && mayGuess && cost + junctions.coarse().cost(from, to) / 2 >= bar) return bar;
        const auto table = junctions.table(from, to, number);
        cost += table.shared;
        if (cost >= bar) return bar;
        const OrderLayout::Side& onward = layout_.sides[oppositeSide(entry)];
        minPlus(state, layout_.sides[side].ports, table.cells, onward.blocks, entries);
        if (step == length) return cost + leastSum(entries, stateOf(other), onward.blocks);
        minPlus(entries, onward.ports, onward.paths, onward.blocks, exits);
        if (directed_) cost += normalise(exits, onward.blocks);
        side = oppositeSide(entry);
        state = exits;
    }
}

WITH_AVX2 Cost PricedOrder::sharedCost(int side, int other) const {
    const Junctions& junctions = layout_.junctions;
    return junctions.table(nodeOf(side), nodeOf(other), junctions.find(nodeOf(side), nodeOf(other))).shared;
}

// Returns what the junction's cells share, in both directions.
WITH_AVX2 Cost PricedOrder::join(int side, int other) {
    assert(!directed_ || isEntrySide(side) != isEntrySide(other));
    Cost shared = 0;
    for (int direction = 0; direction < 2; ++direction) {
        const int number = layout_.junctions.find(nodeOf(side), nodeOf(other));
        const auto table = layout_.junctions.table(nodeOf(side), nodeOf(other), number);
        sides_[side].to = other;
        sides_[side].cells = number == kNone ? nullptr : table.cells;
        shared += table.shared;
        std::swap(side, other);
    }
    return shared;
}

// The reverse of join().
Cost PricedOrder::cut(int side) {
    const int other = facing(side);
    assert(other != kNone && facing(other) == side);
    for (int end : {side, other}) {
        oldSides_.emplace_back(end, sides_[end]);
        sides_[end].to = kNone;
    }
    return 2 * sharedCost(side, other);
}

// These two only forward, since link-time optimisation objects to a function with clones that another file
// calls.
Cost PricedOrder::joinCostVia(int side, const int* via, int length, int other, Cost bar) const {
    return priceVia(side, via, length, other, bar);
}

Cost PricedOrder::leastJoinCost(int side, int other) const { return sharedCost(side, other); }

PricedOrder::PricedOrder(const OrderLayout& layout, const Order& order)
    : layout_(layout),
      directed_(layout.paths.clusters().directed()),
      sides_(2 * order.size()),
      states_(layout.blocks, impossible()) {
    assert(count(order) == layout.paths.size() && count(order) >= (directed_ ? 2 : 3));
    // The walk in each direction begins with all exits alike.
    for (int side : {exitSide(order.front()), entrySide(order.back())})
        std::fill_n(flat(&states_[layout.sides[side].first]), layout.sides[side].ports, 0);
    int previous = order.back();
    for (int cluster : order) {
        length_ += join(exitSide(previous), entrySide(cluster));
        previous = cluster;
    }
    for (int cluster : order) {
        propagate(exitSide(cluster), 1);
        keep();
    }
    for (auto cluster = order.rbegin(); cluster != order.rend(); ++cluster) {
        propagate(entrySide(*cluster), 1);
        keep();
    }
    propagate(exitSide(order.front()), kMostSteps);
    propagate(entrySide(order.back()), kMostSteps);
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

void PricedOrder::traceFromFirst(Order& order) const {
    order.clear();
    int side = entrySide(0);
    do {
        order.push_back(clusterOfSide(side));
        side = facing(oppositeSide(side));
    } while (side != entrySide(0));
}

// What it costs to reach each port of this side from its neighbour: from that one's state, or from one
// `port`.
void PricedOrder::reach(int side, int port, Lanes* costs) const {
    const int other = facing(side);
    Lanes only[kMostBlocks];
    for (Lanes& lanes : only) lanes.fill(kImpossible);
    if (port != kNone) flat(only)[port] = 0;
    const Junctions& junctions = layout_.junctions;
    const auto table =
        junctions.table(nodeOf(other), nodeOf(side), junctions.find(nodeOf(other), nodeOf(side)));
    minPlus(port == kNone ? stateOf(other) : only, layout_.sides[other].ports, table.cells,
            layout_.sides[side].blocks, costs);
}

Order PricedOrder::tourFrom(int cluster) const {
    const int size = layout_.paths.size();
    ExactPaths scratch;
    Order tour;
    int side = entrySide(cluster);
    int firstEntry = kNone;
    int lastExit = kNone;
    for (int place = 0; place < size; ++place) {
        const int onward = oppositeSide(side);
        const OrderLayout::Side& shape = layout_.sides[onward];
        Lanes in[kMostBlocks], out[kMostBlocks];
        reach(side, lastExit, in);
        reach(onward, place == size - 1 ? firstEntry : kNone, out);
        std::tuple<Cost32, int, int> best{4 * kImpossible, 0, 0};
        for (int entry = 0; entry < shape.ports; ++entry) {
            for (int exit = 0; exit < shape.ports; ++exit) {
                const Cost32 path = flat(shape.paths)[cellAt(shape.ports, entry, exit)];
                best = std::min(best, {flat(in)[entry] + path + flat(out)[exit], entry, exit});
            }
        }
        const auto [cost, entry, exit] = best;
        layout_.paths.append(clusterOfSide(side), entry, exit, scratch, tour);
        if (place == 0) firstEntry = entry;
        lastExit = exit;
        side = facing(onward);
    }
    assert(side == entrySide(cluster));
    return tour;
}
