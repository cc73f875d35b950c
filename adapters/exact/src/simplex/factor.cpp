#include "simplex/factor.h"

#include <cmath>

namespace {

constexpr double kTiny = 1e-13;

void eraseIndex(Entries& entries, int index) {
    const auto found =
        std::find_if(entries.begin(), entries.end(), [&](Entry entry) { return entry.index == index; });
    assert(found != entries.end());
    *found = entries.back();
    entries.pop_back();
}

void gather(const Reals& vector, Entries& entries) {
    entries.clear();
    for (int at = 0, end = sizeOf(vector); at < end; ++at)
        if (std::abs(vector[at]) > kTiny) entries.push_back({at, vector[at]});
}

// One step of substitution in a triangular matrix.
inline void substitute(double* x, int place, double reciprocal, const Entries& entries) {
    if (std::abs(x[place]) <= kTiny) {
        x[place] = 0;
        return;
    }
    const double value = x[place] *= reciprocal;
    for (const Entry& entry : entries) x[entry.index] -= entry.value * value;
}

inline void scatter(double* x, double value, Sparse::Span entries) {
    if (std::abs(value) > kTiny)
        for (const Entry& entry : entries) x[entry.index] -= entry.value * value;
}

inline double dot(const double* x, Sparse::Span entries) {
    double sum = 0;
    for (const Entry& entry : entries) sum += entry.value * x[entry.index];
    return sum;
}

}  // namespace

void Sparse::transposeInto(Sparse& other, int width) const {
    other.starts.assign(width + 2, 0);
    other.entries.resize(entries.size());
    for (const Entry& entry : entries) ++other.starts[entry.index + 2];
    for (int at = 2; at < width + 2; ++at) other.starts[at] += other.starts[at - 1];
    for (int at = 0; at < size(); ++at)
        for (const Entry& entry : (*this)[at])
            other.entries[other.starts[entry.index + 1]++] = {at, entry.value};
    other.starts.pop_back();
}

void Factor::solve(Reals& vector) {
    assert(vector.size() == order_.size());
    double* x = vector.data();
    for (int at = 0; at < lower_.size(); ++at) scatter(x, x[lowerRows_[at]], lower_[at]);
    for (int at = 0; at < etas_.size(); ++at) x[etaRows_[at]] -= dot(x, etas_[at]);
    for (int at = sizeOf(order_) - 1; at >= 0; --at)
        if (const int place = order_[at]; x[place] != 0)
            substitute(x, place, reciprocals_[place], upperColumns_[place]);
}

void Factor::solveForUpdate(Reals& column, Reals& other) {
    const int rows = sizeOf(column);
    pairs_.resize(rows);
    Pair* x = pairs_.data();
    const auto matters = [](Pair pair) { return std::abs(pair[0]) + std::abs(pair[1]) > kTiny; };
    for (int row = 0; row < rows; ++row) x[row] = Pair{column[row], other[row]};
    for (int at = 0; at < lower_.size(); ++at)
        if (const Pair value = x[lowerRows_[at]]; matters(value))
            for (const Entry& entry : lower_[at]) x[entry.index] -= entry.value * value;
    for (int at = 0; at < etas_.size(); ++at) {
        Pair sum{0, 0};
        for (const Entry& entry : etas_[at]) sum += entry.value * x[entry.index];
        x[etaRows_[at]] -= sum;
    }
    for (int row = 0; row < rows; ++row) column[row] = x[row][0];
    gather(column, spike_);
    for (int at = rows - 1; at >= 0; --at) {
        const int place = order_[at];
        if (!matters(x[place])) continue;
        const Pair value = x[place] *= reciprocals_[place];
        for (const Entry& entry : upperColumns_[place]) x[entry.index] -= entry.value * value;
    }
    for (int row = 0; row < rows; ++row) {
        column[row] = x[row][0];
        other[row] = x[row][1];
    }
}

void Factor::solveTransposed(Reals& vector, bool forUpdate) {
    double* x = vector.data();
    for (int place : order_)
        if (x[place] != 0) substitute(x, place, reciprocals_[place], upperRows_[place]);
    if (forUpdate) gather(vector, eta_);
    for (int at = etas_.size() - 1; at >= 0; --at) scatter(x, x[etaRows_[at]], etas_[at]);
    for (int at = lower_.size() - 1; at >= 0; --at) x[lowerRows_[at]] -= dot(x, lower_[at]);
}

void Factor::update(int place, double pivot) {
    assert(pivot != 0);
    for (const Entry& entry : upperColumns_[place]) eraseIndex(upperRows_[entry.index], place);
    for (const Entry& entry : upperRows_[place]) eraseIndex(upperColumns_[entry.index], place);
    upperEntries_ += sizeOf(spike_) - sizeOf(upperColumns_[place]) - sizeOf(upperRows_[place]);
    upperRows_[place].clear();
    upperColumns_[place].clear();
    for (const Entry& entry : spike_) {
        if (entry.index == place) continue;
        upperColumns_[place].push_back(entry);
        upperRows_[entry.index].push_back({place, entry.value});
    }
    for (const Entry& entry : eta_)
        if (entry.index != place) etas_.entries.push_back({entry.index, -entry.value / reciprocals_[place]});
    etas_.close();
    etaRows_.push_back(place);
    reciprocals_[place] /= pivot;
    const auto old = std::find(order_.begin(), order_.end(), place);
    std::rotate(old, old + 1, order_.end());
}
