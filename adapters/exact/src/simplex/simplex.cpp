#include "simplex/simplex.h"

#include <cmath>
#include <limits>

namespace {

constexpr double kPrimalTolerance = 1e-7;
constexpr double kDualTolerance = 1e-8;
constexpr double kRelativeDualTolerance = 1e-14;  // of the largest dual value
constexpr double kFittingTolerance = 1e-6;        // for the reduced cost of a variable that may stay basic
constexpr double kLeastSlope = 1e-7;
constexpr double kLeastWeight = 1e-4;
constexpr int kMostUpdates = 80;
constexpr int kMostRestarts = 10;
constexpr int kStepsPerVariable = 20;

}  // namespace

void Simplex::clear() {
    rows_.clear();
    lower_.clear();
    upper_.clear();
    now_.costs.clear();
    now_.statuses.clear();
}

void Simplex::addColumn(double cost, double lower, double upper, BasisStatus status) {
    assert(lower <= upper && std::isfinite(cost + lower + upper));
    now_.costs.push_back(cost);
    now_.statuses.push_back(status);
    lower_.push_back(lower);
    upper_.push_back(upper);
}

void Simplex::addRow(const Entries& entries, double lower, double upper, BasisStatus status, double cost) {
    rows_.entries.insert(rows_.entries.end(), entries.begin(), entries.end());
    rows_.entries.push_back({sizeOf(lower_), -1});
    rows_.close();
    addColumn(cost, lower, upper, status);
}

// Each row gets a second slack, which is fixed at 0 and whose cost holds the row's dual value while it is
// basic. These come last, so they are the ones that fill the basis up.
void Simplex::startFrom(const Reals& duals) {
    assert(sizeOf(duals) == rows_.size());
    Reals reduced = now_.costs;
    Sparse& widened = columns_;
    widened.clear();
    for (int row = 0; row < rows_.size(); ++row) {
        for (const Entry& entry : rows_[row]) reduced[entry.index] -= entry.value * duals[row];
        widened.entries.insert(widened.entries.end(), rows_[row].begin(), rows_[row].end());
        widened.entries.push_back({sizeOf(lower_), -1});
        widened.close();
        addColumn(-duals[row], 0, 0, {BasisStatus::kLower, 1});
    }
    std::swap(rows_, widened);
    for (int variable = 0; variable < sizeOf(reduced); ++variable) {
        BasisStatus& status = now_.statuses[variable];
        if (status.kind == BasisStatus::kBasic && std::abs(reduced[variable]) > kFittingTolerance)
            status = {};
    }
}

BasisStatus Simplex::status(int variable) const { return now_.statuses[variable]; }

Simplex::Outcome Simplex::solve(double limit) {
    const int variables = sizeOf(lower_);
    rows_.transposeInto(columns_, variables);
    tableauRow_.assign(variables, 0);
    now_.directions.assign(variables, 0);
    now_.basis.clear();
    now_.weights.clear();
    for (int variable = 0; variable < variables; ++variable) {
        if (now_.statuses[variable].kind != BasisStatus::kBasic) continue;
        now_.basis.push_back(variable);
        now_.weights.push_back(now_.statuses[variable].weight);
    }
    isSaved_ = false;
    refactor();

    // The updated values drift, so an outcome counts only when values computed afresh confirm it.
    Outcome outcome = Outcome::kUnfinished;
    for (int restart = 0; restart < kMostRestarts; ++restart) {
        outcome = iterate(limit, kStepsPerVariable * variables);
        recompute();
        if (outcome == Outcome::kUnfinished || !ray_.empty()) break;
        if (outcome == Outcome::kOptimal ? chooseLeaving() < 0 : now_.objective > limit) break;
        outcome = Outcome::kUnfinished;
        refactor();
    }
    for (int row = 0; row < sizeOf(ray_); ++row) duals_[row] += ray_[row];
    for (int place = 0; place < rows_.size(); ++place)
        now_.statuses[now_.basis[place]].weight = static_cast<float>(now_.weights[place]);
    return outcome;
}

double Simplex::probe(int variable, double lower, double upper, double limit, int steps) {
    const auto place = std::find(now_.basis.begin(), now_.basis.end(), variable) - now_.basis.begin();
    if (place == rows_.size()) return now_.objective;
    if (!isSaved_) {
        saved_ = now_;
        isSaved_ = true;
    }
    std::swap(lower_[variable], lower);
    std::swap(upper_[variable], upper);
    now_.basicLower[place] = lower_[variable];
    now_.basicUpper[place] = upper_[variable];
    const double objective = iterate(limit, steps) == Outcome::kAboveLimit ? limit : now_.objective;
    lower_[variable] = lower;
    upper_[variable] = upper;
    now_ = saved_;
    effort_.spend(20 * rows_.size() + 2 * now_.factor.entries());
    return objective;
}

void Simplex::setStatus(int variable, BasisStatus::Kind kind) {
    now_.statuses[variable].kind = kind;
    const bool stays = kind == BasisStatus::kBasic || lower_[variable] == upper_[variable];
    now_.directions[variable] = stays ? 0 : kind == BasisStatus::kLower ? 1 : -1;
}

void Simplex::refactor() {
    const int rows = rows_.size();
    for (int place = 0; place < sizeOf(now_.basis); ++place)
        now_.statuses[now_.basis[place]] = {BasisStatus::kLower, static_cast<float>(now_.weights[place])};
    elimination_.run(columns_, rows, now_.basis, now_.factor);
    now_.weights.resize(rows);
    now_.basicLower.resize(rows);
    now_.basicUpper.resize(rows);
    for (int place = 0; place < rows; ++place) {
        const int variable = now_.basis[place];
        now_.statuses[variable].kind = BasisStatus::kBasic;
        now_.basicLower[place] = lower_[variable];
        now_.basicUpper[place] = upper_[variable];
        double& weight = now_.weights[place] = now_.statuses[variable].weight;
        if (weight > 0) continue;
        work_.assign(rows, 0);
        work_[place] = 1;
        now_.factor.solveTransposed(work_);
        for (double value : work_) weight += value * value;
        effort_.spend(3 * rows);
    }
    effort_.spend(60 * (rows + now_.factor.entries()) + 4 * sizeOf(rows_.entries));
    recompute();
}

// Computes the dual and primal values from the factors, and moves each variable that is not basic to the
// bound that its reduced cost calls for.
void Simplex::recompute() {
    const int rows = rows_.size();
    const int variables = sizeOf(lower_);
    duals_.resize(rows);
    for (int place = 0; place < rows; ++place) duals_[place] = now_.costs[now_.basis[place]];
    now_.factor.solveTransposed(duals_);
    now_.reduced = now_.costs;
    dualTolerance_ = kDualTolerance;
    for (int row = 0; row < rows; ++row) {
        if (duals_[row] == 0) continue;
        dualTolerance_ = std::max(dualTolerance_, kRelativeDualTolerance * std::abs(duals_[row]));
        for (const Entry& entry : rows_[row]) now_.reduced[entry.index] -= entry.value * duals_[row];
    }

    now_.basic.assign(rows, 0);
    values_.resize(variables);
    now_.objective = 0;
    for (int variable = 0; variable < variables; ++variable) {
        BasisStatus::Kind kind = now_.statuses[variable].kind;
        const double reduced = now_.reduced[variable];
        if (kind != BasisStatus::kBasic && std::abs(reduced) > 4 * dualTolerance_)
            kind = reduced > 0 ? BasisStatus::kLower : BasisStatus::kUpper;
        setStatus(variable, kind);
        if (kind == BasisStatus::kBasic) continue;
        const double value = (kind == BasisStatus::kLower ? lower_ : upper_)[variable];
        values_[variable] = value;
        if (value == 0) continue;
        now_.objective += reduced * value;
        for (const Entry& entry : columns_[variable]) now_.basic[entry.index] -= entry.value * value;
    }
    now_.factor.solve(now_.basic);
    for (int place = 0; place < rows; ++place) values_[now_.basis[place]] = now_.basic[place];
}

Simplex::Outcome Simplex::iterate(double limit, int steps) {
    ray_.clear();
    for (int step = 0; step < steps; ++step) {
        if (now_.objective > limit) return Outcome::kAboveLimit;
        const int place = chooseLeaving();
        if (place < 0) return Outcome::kOptimal;
        const double excess = now_.basic[place] - now_.basicUpper[place];
        const double sign = excess > 0 ? 1 : -1;
        const double infeasibility = excess > 0 ? excess : now_.basicLower[place] - now_.basic[place];
        computeRow(place, sign);
        const int entering = chooseEntering(infeasibility);
        if (entering < 0 && now_.factor.updates() == 0) {
            followRay(sign, infeasibility, limit);
            return Outcome::kAboveLimit;
        }
        if (entering < 0 || !pivot(place, entering, sign) || now_.factor.updates() >= kMostUpdates)
            refactor();
        effort_.spend(10 * rows_.size() + 2 * sizeOf(lower_) + now_.factor.entries());
    }
    return Outcome::kUnfinished;
}

// The place of the variable that lies furthest outside its bounds for its weight, or -1 if none does.
int Simplex::chooseLeaving() const {
    int best = -1;
    double merit = 0;
    for (int place = 0; place < sizeOf(now_.basic); ++place) {
        const double value = now_.basic[place];
        const double excess = std::max(now_.basicLower[place] - value, value - now_.basicUpper[place]);
        if (excess * std::abs(excess) > merit * now_.weights[place] + kPrimalTolerance * kPrimalTolerance) {
            merit = excess * excess / now_.weights[place];
            best = place;
        }
    }
    return best;
}

// The leaving variable's row of the tableau, and the variables whose reduced costs it drives towards 0.
void Simplex::computeRow(int place, double sign) {
    const int rows = rows_.size();
    const int variables = sizeOf(lower_);
    inverseRow_.assign(rows, 0);
    inverseRow_[place] = 1;
    now_.factor.solveTransposed(inverseRow_, true);
    std::fill(tableauRow_.begin(), tableauRow_.end(), 0);
    touched_.resize(variables);
    int count = 0;
    for (int row = 0; row < rows; ++row) {
        touched_[count] = row;
        count += std::abs(inverseRow_[row]) > 1e-13;
    }
    double norm = 0;
    for (int at = 0; at < count; ++at) {
        const double factor = inverseRow_[touched_[at]];
        norm += factor * factor;
        for (const Entry& entry : rows_[touched_[at]]) tableauRow_[entry.index] += entry.value * factor;
    }
    rowNorm_ = norm;
    count = 0;
    for (int variable = 0; variable < variables; ++variable) {
        touched_[count] = variable;
        count += sign * now_.directions[variable] * tableauRow_[variable] > kLeastSlope;
    }
    candidates_.resize(count);
    for (int at = 0; at < count; ++at) {
        const int variable = touched_[at];
        candidates_[at] = {variable, std::abs(tableauRow_[variable]),
                           now_.directions[variable] * now_.reduced[variable]};
    }
}

// Harris's ratio test, passing groups of variables while a flip to their other bounds still gains.
int Simplex::chooseEntering(double infeasibility) {
    flips_.clear();
    int entering = -1;
    int flipsBefore = 0;
    double steepest = 0;
    for (auto first = candidates_.begin(); infeasibility > kPrimalTolerance / 2;) {
        if (first == candidates_.end()) return -1;
        double reach = std::numeric_limits<double>::max();
        auto nearest = first;
        for (auto at = first; at != candidates_.end(); ++at)
            if (at->distance + dualTolerance_ < reach * at->slope) {
                reach = (at->distance + dualTolerance_) / at->slope;
                nearest = at;
            }
        std::iter_swap(first, nearest);
        const auto last = std::partition(first + 1, candidates_.end(), [&](const Candidate& candidate) {
            return candidate.distance <= reach * candidate.slope;
        });
        const Candidate& best =
            *std::max_element(first, last, [](auto& a, auto& b) { return a.slope < b.slope; });
        steepest = std::max(steepest, best.slope);
        if (best.slope >= 0.02 * std::min(1.0, steepest)) {
            entering = best.variable;
            flipsBefore = sizeOf(flips_);
        }
        for (; first != last; ++first) {
            flips_.push_back(first->variable);
            infeasibility -= first->slope * (upper_[first->variable] - lower_[first->variable]);
        }
    }
    flips_.resize(flipsBefore);
    return entering;
}

// The LP has no solution, so the row of the inverse is a ray of the dual. Goes along it until the limit is
// passed.
void Simplex::followRay(double sign, double infeasibility, double limit) {
    double step = 0;
    for (const Candidate& candidate : candidates_) {
        step = std::max(step, candidate.distance / candidate.slope);
        infeasibility -= candidate.slope * (upper_[candidate.variable] - lower_[candidate.variable]);
    }
    step += 2 * (limit - now_.objective + 1) / infeasibility;
    ray_ = inverseRow_;
    for (double& value : ray_) value *= sign * step;
}

void Simplex::flipBounds() {
    if (flips_.empty()) return;
    work_.assign(rows_.size(), 0);
    for (int variable : flips_) {
        const double change = now_.directions[variable] * (upper_[variable] - lower_[variable]);
        setStatus(variable, change > 0 ? BasisStatus::kUpper : BasisStatus::kLower);
        now_.objective += change * now_.reduced[variable];
        for (const Entry& entry : columns_[variable]) work_[entry.index] += entry.value * change;
    }
    now_.factor.solve(work_);
    for (int place = 0; place < rows_.size(); ++place) now_.basic[place] -= work_[place];
}

// Returns false, with nothing changed, if the factors have become too inaccurate.
bool Simplex::pivot(int place, int entering, double sign) {
    const int rows = rows_.size();
    const int leaving = now_.basis[place];
    assert(now_.statuses[leaving].kind == BasisStatus::kBasic && now_.directions[entering] != 0);
    column_.assign(rows, 0);
    for (const Entry& entry : columns_[entering]) column_[entry.index] = entry.value;
    now_.factor.solveForUpdate(column_, inverseRow_);
    const double pivot = column_[place];
    if (now_.factor.updates() > 0 && std::abs(pivot - tableauRow_[entering]) > 1e-7 * std::abs(pivot))
        return false;

    flipBounds();
    if (now_.directions[entering] * now_.reduced[entering] < 0) {  // within the tolerance: shift its cost
        now_.costs[entering] -= now_.reduced[entering];
        now_.reduced[entering] = 0;
    }
    const double primalStep = (now_.basic[place] - (sign > 0 ? upper_ : lower_)[leaving]) / pivot;
    const double dualStep = now_.reduced[entering] / tableauRow_[entering];
    now_.objective += primalStep * now_.reduced[entering];
    for (int variable = 0, end = sizeOf(lower_); variable < end; ++variable)
        now_.reduced[variable] -= dualStep * tableauRow_[variable];
    now_.reduced[entering] = 0;
    now_.reduced[leaving] = -dualStep;

    const double weight = rowNorm_ / (pivot * pivot);
    const double twice = 2 / pivot;
    double* basic = now_.basic.data();
    double* weights = now_.weights.data();
    for (int row = 0; row < rows; ++row) {
        const double value = column_[row];
        const double changed = weights[row] + value * (value * weight - twice * inverseRow_[row]);
        basic[row] -= primalStep * value;
        weights[row] = changed > kLeastWeight ? changed : kLeastWeight;
    }
    weights[place] = std::max(kLeastWeight, weight);
    basic[place] = (now_.directions[entering] > 0 ? lower_ : upper_)[entering] + primalStep;
    now_.basis[place] = entering;
    now_.basicLower[place] = lower_[entering];
    now_.basicUpper[place] = upper_[entering];
    setStatus(entering, BasisStatus::kBasic);
    setStatus(leaving, sign > 0 ? BasisStatus::kUpper : BasisStatus::kLower);
    now_.factor.update(place, pivot);
    return true;
}
