#include "model/relaxation.h"

#include <cmath>

namespace {

constexpr double kTypicalCost = 1 << 14;  // larger costs are divided down to this, to suit the tolerances
constexpr double kPerturbation = 1e-6;    // of a typical cost
constexpr int kIdleSolves = 4;
// Doubles hold dual values up to this size to a small part of a unit. Larger ones are refined.
constexpr double kLargestPlainDual = 0x1p28;
constexpr double kRefinedRange = 64;      // the largest cost in a refined LP, as a multiple of the gap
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
    coversAll_ = first == 0;
    effort_.spend(30 * (sizeOf(slots_) + model_.nodes()));
}

void Relaxation::addRow(const Snapshot::Row& row) {
    if (!coversAll_) cover(0);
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

Fixed Relaxation::tolerance() const {
    return static_cast<Fixed>(std::ldexp(1e-6 * unit_ + 2 * perturbation_, kShift));
}

// The objective above which the duals should prove that no tour is cheaper than the cutoff.
double Relaxation::limitFor(Cost cutoff) const {
    const double limit = static_cast<double>(cutoff) * (1 + 1e-13) - 0.9 + 2 * perturbation_ * model_.nodes();
    return limit / unit_;
}

// What the multiples of equations take from a row's value.
double Relaxation::shiftOf(const Row& row) const {
    double shift = 0;
    for (const auto& [equation, multiple] : row.sparse.multiples)
        shift += multiple * (equation < model_.nodes() ? model_.degreeOf(equation) : 1);
    return shift;
}

// The limits of a sparse row. A missing one becomes one that no solution reaches.
std::pair<double, double> Relaxation::limitsOf(int number) const {
    const Row& row = rows_[number];
    if (!row.constraint) return {model_.degreeOf(number), model_.degreeOf(number)};
    double reach = 1;
    for (const Entry& entry : row.sparse.entries) reach += std::abs(entry.value);
    const double shift = shiftOf(row);
    const double lower = row.constraint->lower - shift;
    const double upper = row.constraint->upper - shift;
    return {std::max(lower, std::min(-reach, upper - 1)), std::min(upper, std::max(reach, lower + 1))};
}

double Relaxation::jitterOf(const LpColumn& slot) const {
    return perturbation_ * fractionOf(hashCombine(slot.column, 0));
}

Relaxation::Outcome Relaxation::solve(Cost cutoff, bool precise) {
    perturbation_ = precise ? 0 : kPerturbation * model_.typicalCost;
    const Outcome outcome = solvePlain(cutoff);
    const double largest = kLargestPlainDual * (precise ? 1 : model_.typicalCost);
    const bool isCoarse =
        (precise && unit_ > 1) ||
        std::any_of(rows_.begin(), rows_.end(), [&](const Row& row) { return std::abs(row.dual) > largest; });
    return isCoarse ? refine(cutoff) : outcome;
}

Relaxation::Outcome Relaxation::solvePlain(Cost cutoff) {
    unit_ = std::max(1.0, model_.typicalCost / kTypicalCost);
    Reals costs;
    for (const LpColumn& slot : slots_)
        costs.push_back(static_cast<double>(model_.columns[slot.column].cost) + jitterOf(slot));
    costs.resize(slots_.size() + rows_.size());
    for (Row& row : rows_) row.firstDual = 0;
    stateLp(costs);
    const bool reusesDuals = model_.isLazy() && perturbation_ > 0;
    if (reusesDuals) simplex_.startFrom(startingDuals());
    const Outcome outcome = runSimplex(limitFor(cutoff));
    if (reusesDuals && !simplex_.dualsFollowRay()) keepDuals();
    return outcome;
}

// Those of the sparse rows. An equation also carries the multiples of it that were taken from other rows.
Reals Relaxation::startingDuals() const {
    Reals duals;
    for (const Row& row : rows_) {
        duals.push_back(row.startingDual / unit_);
        for (const auto& [equation, multiple] : row.sparse.multiples)
            duals[equation] += multiple * duals.back();
    }
    return duals;
}

void Relaxation::keepDuals() {
    for (Row& row : rows_) {
        row.startingDual = row.dual;
        for (const auto& [equation, multiple] : row.sparse.multiples)
            rows_[equation].startingDual -= multiple * row.dual;
    }
}

// Iterative refinement, for costs that span more digits than a double has. The exact reduced costs of the
// last dual values state the same LP. Those far above the gap only hold a variable at its bound, and can be
// capped. What is left is small, so its dual values correct the last ones to the last unit.
Relaxation::Outcome Relaxation::refine(Cost cutoff) {
    const std::vector<Fixed> duals = roundedDuals();
    std::vector<Fixed> reduced;
    std::vector<std::pair<double, double>> limits;
    for (const LpColumn& slot : slots_) {
        reduced.push_back(toFixed(model_.columns[slot.column].cost));
        limits.push_back({slot.lower, slot.upper});
    }
    for (int number = 0; number < sizeOf(rows_); ++number) {
        for (const Entry& entry : rows_[number].sparse.entries)
            reduced[entry.index] -= duals[number] * static_cast<int>(entry.value);
        reduced.push_back(duals[number]);
        limits.push_back(limitsOf(number));
    }
    const auto cheaperLimit = [&](int variable) {
        return reduced[variable] > 0 ? limits[variable].first : limits[variable].second;
    };
    Fixed proven = 0;
    for (int variable = 0; variable < sizeOf(reduced); ++variable)
        proven += reduced[variable] * static_cast<Cost>(cheaperLimit(variable));
    if (proven > toFixed(cutoff - 1)) return Outcome::kAboveLimit;

    const auto toDouble = [](Fixed value) { return std::ldexp(static_cast<double>(value), -kShift); };
    const double gap = toDouble(toFixed(cutoff) - proven);
    Reals costs;
    double least = 0;  // the objective with each variable at its cheaper limit
    for (int variable = 0; variable < sizeOf(reduced); ++variable) {
        const bool isFixed = limits[variable].first == limits[variable].second;
        costs.push_back(
            isFixed ? 0 : std::clamp(toDouble(reduced[variable]), -kRefinedRange * gap, kRefinedRange * gap));
        least += costs.back() * cheaperLimit(variable);
        if (variable < sizeOf(slots_)) costs.back() += jitterOf(slots_[variable]);
    }
    for (int number = 0; number < sizeOf(rows_); ++number) rows_[number].firstDual = duals[number];
    unit_ = std::clamp(gap / kTypicalCost, 1.0, unit_);
    stateLp(costs);
    const Outcome outcome = runSimplex((least + gap - 0.9 + 2 * perturbation_ * model_.nodes()) / unit_);
    objective_ = toDouble(proven) + (objective_ - least);
    return outcome;
}

// `costs` are those of the columns and then of the rows.
void Relaxation::stateLp(const Reals& costs) {
    simplex_.clear();
    for (int at = 0; at < sizeOf(slots_); ++at)
        simplex_.addColumn(costs[at] / unit_, slots_[at].lower, slots_[at].upper, slots_[at].status);
    for (int number = 0; number < sizeOf(rows_); ++number) {
        const auto [lower, upper] = limitsOf(number);
        simplex_.addRow(rows_[number].sparse.entries, lower, upper, rows_[number].status,
                        costs[slots_.size() + number] / unit_);
    }
}

Relaxation::Outcome Relaxation::runSimplex(double limit) {
    const Outcome outcome = simplex_.solve(limit);

    objective_ = simplex_.objective() * unit_;
    solution_.clear();
    reduced_.resize(slots_.size());
    for (int at = 0; at < sizeOf(slots_); ++at) {
        slots_[at].status = simplex_.status(at);
        reduced_[at] = simplex_.reducedCost(at) * unit_;
        if (simplex_.values()[at] > kEpsilon) solution_.push_back({slots_[at].column, simplex_.values()[at]});
    }
    for (int number = 0; number < sizeOf(rows_); ++number) {
        Row& row = rows_[number];
        row.status = simplex_.status(sizeOf(slots_) + number);
        row.dual = simplex_.duals()[number] * unit_;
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
    solvePlain(kLargestCost);
    for (int at = 0; at < sizeOf(probes); ++at) {
        Probe& probe = probes[at];
        const int variable = sizeOf(slots_) + first + at;
        const double shift = shiftOf(rows_[first + at]);
        const double far = model_.nodes() * 4.0;
        const double below = std::floor(probe.value / probe.step) * probe.step - shift;
        const double above = below + probe.step;
        probe.down = simplex_.probe(variable, below - far, below, limitFor(cutoff), steps) * unit_;
        probe.up = simplex_.probe(variable, above, above + far, limitFor(cutoff), steps) * unit_;
    }
    rows_.erase(rows_.begin() + first, rows_.end());
    slots_ = slots;
    for (int number = 0; number < first; ++number) {
        rows_[number].status = states[number].status;
        rows_[number].idle = states[number].idle;
    }
}

// The dual value of each sparse row, or 0 where its sign points to a missing limit.
std::vector<Fixed> Relaxation::roundedDuals() const {
    double size = 0;
    for (const Row& row : rows_)
        size += std::abs(row.dual) * (row.constraint ? 1 + sizeOf(row.constraint->sets) : 1);
    std::vector<Fixed> values;
    for (const Row& row : rows_) {
        Fixed value = row.firstDual;
        if (row.dual != 0 && size < kLargestDuals)
            value += static_cast<Fixed>(std::nearbyint(std::ldexp(row.dual, kShift)));
        const bool unlimited =
            row.constraint && std::abs(value > 0 ? row.constraint->lower : row.constraint->upper) == kNoLimit;
        values.push_back(unlimited ? 0 : value);
    }
    return values;
}

Duals Relaxation::duals() const {
    const int nodes = model_.nodes();
    std::vector<Fixed> values = roundedDuals();
    Cuts constraints;
    for (int number = nodes; number < sizeOf(rows_); ++number) {
        constraints.push_back(rows_[number].constraint);
        for (const auto& [equation, multiple] : rows_[number].sparse.multiples)
            values[equation] -= values[number] * static_cast<int>(multiple);
    }
    effort_.spend(300 * sizeOf(rows_));
    return {model_,
            {values.begin(), values.begin() + nodes},
            constraints,
            {values.begin() + nodes, values.end()}};
}
