#include "simplex/elimination.h"

#include <cmath>
#include <limits>

namespace {

constexpr double kThreshold = 0.1;  // of the largest value in the pivot's column
constexpr double kLeastPivot = 1e-9;
constexpr double kCancelled = 1e-13;
constexpr int kColumnsSearched = 4;

template <class List>
void resetLists(std::vector<List>& lists, int size) {
    lists.resize(size);
    for (List& list : lists) list.clear();
}

void eraseValue(Ints& list, int value) {
    const auto found = std::find(list.begin(), list.end(), value);
    assert(found != list.end());
    *found = list.back();
    list.pop_back();
}

}  // namespace

void Elimination::run(const Sparse& columns, int rows, Ints& basis, Factor& factor) {
    factor_ = &factor;
    factor.lower_.clear();
    factor.lowerRows_.clear();
    factor.etas_.clear();
    factor.etaRows_.clear();
    factor.order_.clear();
    factor.reciprocals_.assign(rows, -1);
    resetLists(factor.upperRows_, rows);
    resetLists(factor.upperColumns_, rows);

    byColumn_.clear();
    for (int variable : basis) {
        byColumn_.entries.insert(byColumn_.entries.end(), columns[variable].begin(), columns[variable].end());
        byColumn_.close();
    }
    byColumn_.transposeInto(byRow_, rows);
    rowOf_.assign(basis.size(), -1);
    columnOf_.assign(rows, -1);

    takeSingletons();
    loadNucleus();
    for (int row = 0, column = 0; choosePivot(row, column);) eliminate(row, column);

    const Ints given = basis;
    basis.resize(rows);
    factor.upperEntries_ = 0;
    for (int row = 0; row < rows; ++row) {
        Entries& entries = factor.upperRows_[row];
        basis[row] = columnOf_[row] < 0 ? columns.size() - rows + row : given[columnOf_[row]];
        if (columnOf_[row] < 0) {
            entries.clear();
            factor.order_.push_back(row);
        }
        for (Entry& entry : entries) entry.index = rowOf_[entry.index];
        eraseIf(entries, [](Entry entry) { return entry.index < 0; });
        for (const Entry& entry : entries) factor.upperColumns_[entry.index].push_back({row, entry.value});
        factor.upperEntries_ += sizeOf(entries);
    }
    assert(sizeOf(factor.order_) == rows);
}

void Elimination::record(int row, int column, double pivot) {
    assert(rowOf_[column] < 0 && columnOf_[row] < 0 && pivot != 0);
    rowOf_[column] = row;
    columnOf_[row] = column;
    factor_->reciprocals_[row] = 1 / pivot;
    factor_->order_.push_back(row);
    if (sizeOf(factor_->lower_.entries) == factor_->lower_.starts.back()) return;
    factor_->lower_.close();
    factor_->lowerRows_.push_back(row);
}

void Elimination::takeSingletons() {
    const auto count = [&](const Sparse& lines, const Ints& taken, const Ints& crossed, Ints& counts) {
        counts.assign(lines.size(), 0);
        pending_.clear();
        for (int line = 0; line < lines.size(); ++line) {
            if (taken[line] >= 0) continue;
            for (const Entry& entry : lines[line]) counts[line] += crossed[entry.index] < 0;
            if (counts[line] == 1) pending_.push_back(line);
        }
    };
    const auto onlyEntry = [](Sparse::Span line, const Ints& crossed) {
        return *std::find_if(line.begin(), line.end(), [&](Entry entry) { return crossed[entry.index] < 0; });
    };

    count(byColumn_, rowOf_, columnOf_, columnCounts_);
    for (int next = 0; next < sizeOf(pending_); ++next) {
        const int column = pending_[next];
        if (columnCounts_[column] != 1) continue;
        const Entry pivot = onlyEntry(byColumn_[column], columnOf_);
        record(pivot.index, column, pivot.value);
        for (const Entry& entry : byRow_[pivot.index]) {
            if (rowOf_[entry.index] >= 0) continue;
            factor_->upperRows_[pivot.index].push_back(entry);
            if (--columnCounts_[entry.index] == 1) pending_.push_back(entry.index);
        }
    }
    count(byRow_, columnOf_, rowOf_, rowCounts_);
    for (int next = 0; next < sizeOf(pending_); ++next) {
        const int row = pending_[next];
        if (rowCounts_[row] != 1) continue;
        const Entry pivot = onlyEntry(byRow_[row], rowOf_);
        for (const Entry& entry : byColumn_[pivot.index]) {
            if (entry.index == row || columnOf_[entry.index] >= 0) continue;
            factor_->lower_.entries.push_back({entry.index, entry.value / pivot.value});
            if (--rowCounts_[entry.index] == 1) pending_.push_back(entry.index);
        }
        record(row, pivot.index, pivot.value);
    }
}

// The nucleus is the part of the basis that is left when the singletons are taken.
void Elimination::loadNucleus() {
    resetLists(patterns_, byColumn_.size());
    resetLists(buckets_, byRow_.size() + 1);
    position_.assign(byColumn_.size(), -1);
    for (int row = 0; row < byRow_.size(); ++row) {
        if (columnOf_[row] >= 0) continue;
        for (const Entry& entry : byRow_[row]) {
            if (rowOf_[entry.index] >= 0) continue;
            factor_->upperRows_[row].push_back(entry);
            patterns_[entry.index].push_back(row);
        }
    }
    fewest_ = sizeOf(buckets_);
    for (int column = 0; column < byColumn_.size(); ++column) addToBucket(column);
}

void Elimination::addToBucket(int column) {
    const int count = sizeOf(patterns_[column]);
    if (count == 0) return;
    buckets_[count].push_back(column);
    fewest_ = std::min(fewest_, count);
}

double Elimination::valueAt(int row, int column) const {
    const Entries& entries = factor_->upperRows_[row];
    return std::find_if(entries.begin(), entries.end(), [&](Entry entry) { return entry.index == column; })
        ->value;
}

bool Elimination::choosePivot(int& row, int& column) {
    Reals sizes;
    for (; fewest_ < sizeOf(buckets_); ++fewest_) {
        Ints& bucket = buckets_[fewest_];
        int searched = 0;
        int shortest = std::numeric_limits<int>::max();
        for (int at = sizeOf(bucket) - 1; at >= 0 && searched < kColumnsSearched && shortest > 2; --at) {
            const int candidate = bucket[at];
            const Ints& pattern = patterns_[candidate];
            sizes.clear();
            if (sizeOf(pattern) == fewest_)
                for (int other : pattern) sizes.push_back(std::abs(valueAt(other, candidate)));
            const double largest = sizes.empty() ? 0 : *std::max_element(sizes.begin(), sizes.end());
            if (largest < kLeastPivot) {
                bucket[at] = bucket.back();
                bucket.pop_back();
                continue;
            }
            searched += fewest_ == 1 ? kColumnsSearched : 1;
            for (int k = 0; k < fewest_; ++k) {
                const int length = sizeOf(factor_->upperRows_[pattern[k]]);
                if (length < shortest && sizes[k] >= kThreshold * largest) {
                    shortest = length;
                    row = pattern[k];
                    column = candidate;
                }
            }
        }
        if (searched) return true;
    }
    return false;
}

void Elimination::eliminate(int row, int column) {
    Entries& pivotRow = factor_->upperRows_[row];
    const double pivot = valueAt(row, column);
    eraseIf(pivotRow, [&](Entry entry) { return entry.index == column; });
    for (const Entry& entry : pivotRow) eraseValue(patterns_[entry.index], row);
    for (int other : patterns_[column]) {
        if (other == row) continue;
        Entries& entries = factor_->upperRows_[other];
        for (int at = 0; at < sizeOf(entries); ++at) position_[entries[at].index] = at;
        const double multiple = entries[position_[column]].value / pivot;
        entries[position_[column]].value = 0;
        factor_->lower_.entries.push_back({other, multiple});
        for (const Entry& entry : pivotRow) {
            if (position_[entry.index] >= 0) {
                entries[position_[entry.index]].value -= multiple * entry.value;
            } else {
                entries.push_back({entry.index, -multiple * entry.value});
                patterns_[entry.index].push_back(other);
            }
        }
        int kept = 0;
        for (const Entry& entry : entries) {
            position_[entry.index] = -1;
            if (std::abs(entry.value) > kCancelled) {
                entries[kept++] = entry;
            } else if (entry.index != column) {
                eraseValue(patterns_[entry.index], other);
            }
        }
        entries.resize(kept);
    }
    patterns_[column].clear();
    for (const Entry& entry : pivotRow) addToBucket(entry.index);
    record(row, column, pivot);
}
