#include "search/pricing.h"

void keepMostNegative(std::vector<PricedColumn>& wanted, int nodes) {
    constexpr int kPerNode = 3;
    sortBy(wanted, [](const PricedColumn& one) { return one.reduced; });
    Ints taken(nodes);
    int kept = 0;
    for (const PricedColumn& one : wanted) {
        if (one.u >= 0 && (taken[one.u] == kPerNode || taken[one.v] == kPerNode)) continue;
        if (one.u >= 0) {
            ++taken[one.u];
            ++taken[one.v];
        }
        wanted[kept++] = one;
    }
    wanted.resize(kept);
}

Priced priceAlive(Relaxation& lp, std::vector<Fixed>& reduced) {
    const Model& model = lp.model();
    const Ints& alive = lp.alive();
    const Duals duals = lp.duals();
    reduced = duals.reducedCosts(alive);
    lp.effort().spend(std::int64_t{30} * (sizeOf(alive) + sizeOf(model.steps)));
    Fixed total = duals.constant();
    const Fixed tolerance = lp.tolerance();
    std::vector<PricedColumn> wanted;
    for (int at = 0; at < sizeOf(alive); ++at) {
        if (const LpColumn* slot = lp.slotOf(alive[at])) {
            total += reduced[at] * (reduced[at] < 0 ? slot->upper : slot->lower);
        } else if (reduced[at] < 0) {
            total += reduced[at];
            const Column& column = model.columns[alive[at]];
            if (reduced[at] < -tolerance) wanted.push_back({reduced[at], column.u, column.v, alive[at]});
        }
    }
    keepMostNegative(wanted, model.nodes());
    Ints columns;
    for (const PricedColumn& one : wanted) columns.push_back(one.column);
    if (!columns.empty()) lp.addColumns(columns);
    return {total, !columns.empty()};
}

void fixColumns(Relaxation& lp, const std::vector<Fixed>& reduced, Fixed total, Cost cutoff) {
    const Fixed room = toFixed(cutoff - 1) - total;
    if (room < 0) return;
    assert(reduced.size() == lp.alive().size());
    Ints& alive = lp.alive();
    int kept = 0;
    for (int at = 0; at < sizeOf(alive); ++at) {
        LpColumn* slot = lp.slotOf(alive[at]);
        if (slot && slot->lower < slot->upper) {
            if (reduced[at] > room) slot->upper = 0;
            if (reduced[at] < -room) slot->lower = 1;
        }
        if (slot ? slot->upper : reduced[at] <= room) alive[kept++] = alive[at];
    }
    alive.resize(kept);
}
