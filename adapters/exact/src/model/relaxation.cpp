#include "model/relaxation.h"

#include <cmath>

namespace {

constexpr double kTypicalCost = 1 << 14;  // larger costs are divided down to this, to suit the tolerances
constexpr double kPerturbation = 1e-6;    // of a typical cost
constexpr int kIdleSolves = 4;
constexpr double kLargestDuals = 0x1p68;  // in all; beyond, sums of them could overflow

}  // namespace

Snapshot Snapshot::first(const Model& model, const Ints& chosen) {
    Snapshot snapshot;
    Flags isChosen(model.columns.size());
    for (int column : chosen) isChosen[column] = true;
    for (int number = 0; number < sizeOf(model.columns); ++number) {
        const Column& column = model.columns[number];
        const bool forced = model.joinsHalves(column);
        if (forced || isChosen[number] || number < model.extras) snapshot.slots.push_back({number, forced});
        snapshot.alive.push_back(number);
    }
    snapshot.rows.assign(model.nodes(), {nullptr, true, {BasisStatus::kBasic, 1}});
    for (const Cut& row : model.rows) snapshot.rows.push_back({row, true, {BasisStatus::kBasic, 1}});
    return snapshot;
}

void Relaxation::cover(int first) {
    Ints columns;
    slotOf_.resize(model_.columns.size(), -1);
    for (const LpColumn& slot : slots_) {
        slotOf_[slot.column] = sizeOf(columns);
        columns.push_back(slot.column);
    }
    coefficients_.cover(columns, first);
    effort_.spend(30 * (sizeOf(slots_) + model_.nodes()));
}

void Relaxation::addRow(const Snapshot::Row& row) {
    const int number = sizeOf(rows_);
    rows_.push_back({row});
    SparseRow& sparse = rows_.back().sparse;
    if (number < coefficients_.equations()) {
        sparse.entries = coefficients_.equation(number);
    } else {
        sparse = coefficients_.rowOf(*row.constraint);
        effort_.spend(1000 + 100 * sizeOf(sparse.entries) + 200 * sizeOf(sparse.multiples));
    }
}

void Relaxation::load(const Snapshot& snapshot) {
    for (const LpColumn& slot : slots_) slotOf_[slot.column] = -1;
    slots_ = snapshot.slots;
    alive_ = snapshot.alive;
    assert(std::is_sorted(alive_.begin(), alive_.end()));
    cover(0);
    rows_.clear();
    for (const Snapshot::Row& row : snapshot.rows) addRow(row);
}

Snapshot Relaxation::snapshot(double mostReducedCost) const {
    Snapshot snapshot;
    snapshot.alive = alive_;
    for (int at = 0; at < sizeOf(slots_); ++at) {
        const LpColumn& slot = slots_[at];
        const bool dead = !slot.upper && !std::binary_search(alive_.begin(), alive_.end(), slot.column);
        const bool idle =
            slot.upper && !slot.lower && at < sizeOf(reduced_) && reduced_[at] > mostReducedCost;
        if (slot.status.kind == BasisStatus::kBasic || !(dead || idle)) snapshot.slots.push_back(slot);
    }
    for (const Row& row : rows_)
        if (row.permanent || row.idle == 0) snapshot.rows.push_back(row);
    return snapshot;
}

void Relaxation::addColumns(const Ints& columns) {
    const int first = sizeOf(slots_);
    for (int column : columns) {
        assert(!slotOf(column));
        slots_.push_back({column});
    }
    cover(first);
    for (int number = 0; number < sizeOf(rows_); ++number) {
        SparseRow& sparse = rows_[number].sparse;
        if (number < coefficients_.equations()) {
            const Entries& more = coefficients_.equation(number);
            sparse.entries.insert(sparse.entries.end(), more.begin(), more.end());
        } else {
            coefficients_.extend(sparse, *rows_[number].constraint);
            effort_.spend(1000);
        }
    }
    cover(0);
}

void Relaxation::addRows(const Cuts& cuts, bool permanent) {
    for (const Cut& cut : cuts) addRow({cut, permanent});
}

void Relaxation::dropIdleCuts() {
    eraseIf(rows_, [](const Row& row) { return !row.permanent && row.idle >= kIdleSolves; });
}

void Relaxation::forgetBasis() {
    for (LpColumn& slot : slots_) slot.status = {};
    for (Row& row : rows_) row.status = {BasisStatus::kBasic, 1};
}

Cuts Relaxation::cuts() const {
    Cuts found;
    for (const Row& row : rows_)
        if (!row.permanent) found.push_back(row.constraint);
    return found;
}

// The simplex method gets the costs in this unit.
double Relaxation::unit() const { return std::max(1.0, model_.typicalCost / kTypicalCost); }

Fixed Relaxation::tolerance() const {
    return static_cast<Fixed>(std::ldexp(1e-6 * unit() + 2 * perturbation_, kShift));
}

// The objective above which the duals should prove that no tour is cheaper than the cutoff.
double Relaxation::limitFor(Cost cutoff) const {
    const double limit = static_cast<double>(cutoff) * (1 + 1e-13) - 0.9 + 2 * perturbation_ * model_.nodes();
    return limit / unit();
}

// What the multiples of equations take from a row's value.
double Relaxation::shiftOf(const Row& row) const {
    double shift = 0;
    for (const auto& [equation, multiple] : row.sparse.multiples)
        shift += multiple * (equation < model_.nodes() ? model_.degreeOf(equation) : 1);
    return shift;
}

Relaxation::Outcome Relaxation::solve(Cost cutoff, bool precise) {
    perturbation_ = precise ? 0 : kPerturbation * model_.typicalCost;
    simplex_.clear();
    for (const LpColumn& slot : slots_) {
        const double cost = static_cast<double>(model_.columns[slot.column].cost);
        const double jitter = perturbation_ * fractionOf(hashCombine(slot.column, 0));
        simplex_.addColumn((cost + jitter) / unit(), slot.lower, slot.upper, slot.status);
    }
    for (int number = 0; number < sizeOf(rows_); ++number) {
        const Row& row = rows_[number];
        if (!row.constraint) {
            simplex_.addRow(row.sparse.entries, model_.degreeOf(number), model_.degreeOf(number), row.status);
            continue;
        }
        // A missing limit becomes one that no solution reaches.
        double reach = 1;
        for (const Entry& entry : row.sparse.entries) reach += std::abs(entry.value);
        const double shift = shiftOf(row);
        const double lower = row.constraint->lower - shift;
        const double upper = row.constraint->upper - shift;
        simplex_.addRow(row.sparse.entries, std::max(lower, std::min(-reach, upper - 1)),
                        std::min(upper, std::max(reach, lower + 1)), row.status);
    }
    const Outcome outcome = simplex_.solve(limitFor(cutoff));

    objective_ = simplex_.objective() * unit();
    solution_.clear();
    reduced_.resize(slots_.size());
    for (int at = 0; at < sizeOf(slots_); ++at) {
        slots_[at].status = simplex_.status(at);
        reduced_[at] = simplex_.reducedCost(at) * unit();
        if (simplex_.values()[at] > kEpsilon) solution_.push_back({slots_[at].column, simplex_.values()[at]});
    }
    for (int number = 0; number < sizeOf(rows_); ++number) {
        Row& row = rows_[number];
        row.status = simplex_.status(sizeOf(slots_) + number);
        row.dual = simplex_.duals()[number] * unit();
        row.idle = row.status.kind == BasisStatus::kBasic && outcome == Outcome::kOptimal ? row.idle + 1 : 0;
    }
    return outcome;
}

void Relaxation::probe(std::vector<Probe>& probes, Cost cutoff, int steps) {
    const int first = sizeOf(rows_);
    const std::vector<LpColumn> slots = slots_;
    std::vector<Row> states;
    for (const Row& row : rows_) states.push_back({row, {}, row.idle});
    for (const Probe& probe : probes) addRow({probe.sum, false});
    solve(kLargestCost, perturbation_ == 0);
    for (int at = 0; at < sizeOf(probes); ++at) {
        Probe& probe = probes[at];
        const int variable = sizeOf(slots_) + first + at;
        const double shift = shiftOf(rows_[first + at]);
        const double far = model_.nodes() * 4.0;
        const double below = std::floor(probe.value / probe.step) * probe.step - shift;
        const double above = below + probe.step;
        probe.down = simplex_.probe(variable, below - far, below, limitFor(cutoff), steps) * unit();
        probe.up = simplex_.probe(variable, above, above + far, limitFor(cutoff), steps) * unit();
    }
    rows_.erase(rows_.begin() + first, rows_.end());
    slots_ = slots;
    for (int number = 0; number < first; ++number) {
        rows_[number].status = states[number].status;
        rows_[number].idle = states[number].idle;
    }
}

Duals Relaxation::duals() const {
    const int nodes = model_.nodes();
    double size = 0;
    for (const Row& row : rows_)
        size += std::abs(row.dual) * (row.constraint ? 1 + sizeOf(row.constraint->sets) : 1);
    std::vector<Fixed> values(rows_.size());
    Cuts constraints;
    for (int number = 0; number < sizeOf(rows_); ++number) {
        const Row& row = rows_[number];
        if (row.constraint) constraints.push_back(row.constraint);
        const bool unlimited = row.constraint && std::abs(row.dual > 0 ? row.constraint->lower
                                                                       : row.constraint->upper) == kNoLimit;
        if (unlimited || row.dual == 0 || !(size < kLargestDuals)) continue;
        const Fixed value = static_cast<Fixed>(std::nearbyint(std::ldexp(row.dual, kShift)));
        values[number] += value;
        for (const auto& [equation, multiple] : row.sparse.multiples)
            values[equation] -= value * static_cast<int>(multiple);
    }
    effort_.spend(300 * sizeOf(rows_));
    return {model_,
            {values.begin(), values.begin() + nodes},
            constraints,
            {values.begin() + nodes, values.end()}};
}
