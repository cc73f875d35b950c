#include "directed/zones/covers.h"

#include <tuple>

#include "order/junctions.h"

namespace directed {

namespace {

// Each round adds the legs that the latest prices favour, and then settles the prices.
constexpr int kPricingRounds = 3;
constexpr int kSweepsPerRound = 16;
constexpr int kLegsPerSide = 16;
constexpr int kLegsPerSibling = 3;
constexpr int kFewestSiblings = 6;  // The cover of a smaller group says nothing about a way through it.

constexpr double kReinforcement = 0.015;
constexpr int kSweepsPerCover = 100;

constexpr Work kWorkOfALegInASweep = 20;

template <typename Item>
void keepLeast(std::vector<Item>& items, int most) {
    const auto end = items.begin() + std::min(most, count(items));
    std::partial_sort(items.begin(), end, items.end());
    items.erase(end, items.end());
}

void dropRepeats(std::vector<Leg>& legs) {
    const auto keyOf = [](const Leg& leg) { return std::tie(leg.from, leg.to, leg.exit, leg.entry); };
    std::sort(legs.begin(), legs.end(), [&](const Leg& a, const Leg& b) { return keyOf(a) < keyOf(b); });
    const auto same = [&](const Leg& a, const Leg& b) { return keyOf(a) == keyOf(b); };
    legs.erase(std::unique(legs.begin(), legs.end(), same), legs.end());
}

}  // namespace

Covers::Covers(const Units& units, const PathTables& paths, const Order& tour, Workers& workers,
               const Control& control)
    : units_(units), paths_(paths), control_(control), estimates_(units.size() * units.size()) {
    for (int unit = 0; unit < units.size(); ++unit) groups_.push_back(units.parent(unit));
    for (int& group : groups_)
        if (std::count(groups_.begin(), groups_.end(), group) < kFewestSiblings) group = kNone;
    for (int side = 0; side < 2 * units.size(); ++side)
        prices_.emplace_back(paths.ports(clusterOfSide(side)).size());
    settlePrices();
    // The legs of a tour make sure that some cover exists.
    const std::vector<Leg> used = legsOf(tour);
    legs_ = used;
    for (int round = 0; round < kPricingRounds && !control.halted(); ++round) {
        estimateAll(workers);
        addLegs(workers);
        settlePrices();
    }
    estimateAll(workers);
    if (control.halted()) return;
    // The legs that only the early prices favoured would slow every cover down.
    legs_ = used;
    addLegs(workers);
    messages_.emplace(paths_, legs_, prices_);
}

Cost32 Covers::costOf(Cost leg) const {
    return static_cast<Cost32>(std::clamp<Cost>(paths_.scaled(leg), -kDearestLeg, kDearestJunction));
}

// Visits the exit, the entry, the cost, and the cost with the prices of both ports.
template <typename Visitor>
void Covers::forEachLeg(int from, int to, Visitor visit) const {
    Cost costs[kMostPorts * kMostPorts];
    units_.fill(paths_.ports(from), paths_.ports(to), costs);
    const std::vector<float>& exits = prices_[exitSide(from)];
    const std::vector<float>& entries = prices_[entrySide(to)];
    const Cost* cell = costs;
    for (int exit = 0; exit < count(exits); ++exit) {
        for (int entry = 0; entry < count(entries); ++entry) {
            const Cost32 cost = costOf(*cell++);
            visit(exit, entry, cost, static_cast<float>(cost) + exits[exit] + entries[entry]);
        }
    }
}

void Covers::estimateAll(Workers& workers) {
    workers.forEach(units_.size(), [&](int from, int) {
        for (int to = 0; to < units_.size() && (to > 0 || !control_.halted()); ++to) {
            float least = HUGE_VALF;
            forEachLeg(from, to, [&](int, int, Cost32, float priced) { least = std::min(least, priced); });
            estimates_[from * units_.size() + to] = static_cast<Cost32>(least);
        }
    });
    control_.addWork(Work{2} * units_.stops() * units_.stops());
}

// Those that a cover may use.
std::vector<Leg> Covers::legsOf(const Order& tour) const {
    const auto portOf = [&](Stop stop) {
        const Order& ports = paths_.ports(units_.of(stop));
        return static_cast<int>(std::find(ports.begin(), ports.end(), stop) - ports.begin());
    };
    std::vector<Leg> legs;
    for (int place = 0; place < count(tour); ++place) {
        const Stop exit = tour[place];
        const Stop entry = tour[(place + 1) % count(tour)];
        const int from = units_.of(exit);
        const int to = units_.of(entry);
        if (from == to || !mayJoin(from, to)) continue;
        assert(portOf(exit) < count(paths_.ports(from)) && portOf(entry) < count(paths_.ports(to)));
        const Cost32 cost = costOf(units_.cost(exit, entry));
        if (cost < kDearestLeg) legs.push_back({from, portOf(exit), to, portOf(entry), cost});
    }
    return legs;
}

std::vector<Leg> Covers::cheapestLegs(int side) const {
    const int unit = clusterOfSide(side);
    const auto endsWith = [&](int other) {
        return isEntrySide(side) ? std::pair(other, unit) : std::pair(unit, other);
    };
    // Among equals, each side begins somewhere else, lest all choose the same few.
    std::vector<std::pair<Cost32, int>> siblings;
    for (int step = 1; step < units_.size(); ++step) {
        const int other = (unit + step) % units_.size();
        const auto [from, to] = endsWith(other);
        if (mayJoin(from, to)) siblings.emplace_back(estimate(from, to), step);
    }
    keepLeast(siblings, kLegsPerSide);

    std::vector<Leg> all;
    std::vector<std::pair<float, int>> ranked;
    std::vector<std::pair<float, int>> ofSibling;
    for (const auto& sibling : siblings) {
        ofSibling.clear();
        const std::pair<int, int> ends = endsWith((unit + sibling.second) % units_.size());
        forEachLeg(ends.first, ends.second, [&](int exit, int entry, Cost32 cost, float priced) {
            if (cost >= kDearestLeg) return;
            ofSibling.emplace_back(priced, count(all));
            all.push_back({ends.first, exit, ends.second, entry, cost});
        });
        keepLeast(ofSibling, kLegsPerSibling);
        ranked.insert(ranked.end(), ofSibling.begin(), ofSibling.end());
    }
    keepLeast(ranked, kLegsPerSide);
    std::vector<Leg> cheapest;
    for (const auto& entry : ranked) cheapest.push_back(all[entry.second]);
    return cheapest;
}

void Covers::addLegs(Workers& workers) {
    std::vector<std::vector<Leg>> bySide(2 * units_.size());
    workers.forEach(count(bySide), [&](int side, int) { bySide[side] = cheapestLegs(side); });
    for (const std::vector<Leg>& legs : bySide) legs_.insert(legs_.end(), legs.begin(), legs.end());
    dropRepeats(legs_);
}

// The messages need not converge, so the prices are their mean over the second half of the sweeps.
void Covers::settlePrices() {
    Messages messages(paths_, legs_, prices_);
    for (std::vector<float>& prices : prices_) std::fill(prices.begin(), prices.end(), 0.0f);
    for (int sweep = 0; sweep < kSweepsPerRound; ++sweep) {
        messages.sweep(0);
        if (sweep >= kSweepsPerRound / 2) messages.addPrices(2.0f / kSweepsPerRound, prices_);
    }
    control_.addWork(kSweepsPerRound * kWorkOfALegInASweep * count(legs_));
}

// Takes legs in the order of their beliefs. A unit that is left over goes to the best that is still free,
// which may be itself.
Order Covers::matchByBelief(const Messages& messages) const {
    std::vector<std::pair<float, int>> ranked;
    for (int leg = 0; leg < messages.legs(); ++leg) ranked.emplace_back(messages.belief(leg), leg);
    std::sort(ranked.begin(), ranked.end());
    Order next(units_.size(), kNone);
    std::vector<bool> entered(units_.size());
    for (const auto& entry : ranked) {
        const Leg& leg = legs_[entry.second];
        if (next[leg.from] != kNone || entered[leg.to]) continue;
        next[leg.from] = leg.to;
        entered[leg.to] = true;
    }
    for (int from = 0; from < units_.size(); ++from) {
        if (next[from] != kNone) continue;
        std::pair<Cost, int> best{kInfinite, kNone};
        for (int to = 0; to < units_.size(); ++to)
            if (!entered[to] && (to == from || mayJoin(from, to)))
                best = std::min(best, {to == from ? 0 : estimate(from, to), to});
        next[from] = best.second;
        entered[best.second] = true;
    }
    return next;
}

Order Covers::draw(double noise, Random& random) const {
    Messages messages = *messages_;
    messages.addNoise(static_cast<float>(noise), random);
    for (int sweep = 0; sweep < kSweepsPerCover; ++sweep) messages.sweep(static_cast<float>(kReinforcement));
    control_.addWork(kSweepsPerCover * kWorkOfALegInASweep * count(legs_));
    return matchByBelief(messages);
}

}  // namespace directed
