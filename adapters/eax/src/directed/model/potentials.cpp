#include "directed/model/potentials.h"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace directed {

namespace {

// The assignment is given up after it has looked at so many cells.
constexpr std::int64_t kMostCells = 300'000'000;

// Solves the assignment problem by shortest augmenting paths. No stop is assigned to itself.
class Assignment {
public:
    explicit Assignment(const Matrix& matrix)
        : rows(matrix.size()), columns(matrix.size()), matrix_(matrix), owners_(matrix.size(), kNone) {}

    // Gives the row a column. Returns the number of cells that it looked at.
    std::int64_t assign(Stop first) {
        const int n = matrix_.size();
        distances_.assign(n, kInfinite);
        previous_.assign(n, kNone);
        open_.resize(n);
        std::iota(open_.begin(), open_.end(), 0);
        int left = n;
        Stop column = kNone;
        do {
            std::swap(open_[scan(column == kNone ? first : owners_[column], column, left)], open_[left - 1]);
            column = open_[--left];
        } while (owners_[column] != kNone);

        rows[first] += distances_[column];
        for (int index = left + 1; index < n; ++index) {
            const Cost slack = distances_[column] - distances_[open_[index]];
            rows[owners_[open_[index]]] += slack;
            columns[open_[index]] -= slack;
        }
        for (; column != kNone; column = previous_[column])
            owners_[column] = previous_[column] == kNone ? first : owners_[previous_[column]];
        return std::int64_t{n} * (n - left);
    }

    const Order& owners() const { return owners_; }

    std::vector<Cost> rows, columns;  // the dual values

private:
    // Extends the paths through a row, and returns where the nearest open column is. A free one wins a tie.
    int scan(Stop row, Stop through, int left) {
        const Cost* costs = matrix_[row];
        const Cost base = (through == kNone ? 0 : distances_[through]) - rows[row];
        Cost least = kInfinite;
        int nearest = 0;
        for (int index = 0; index < left; ++index) {
            const Stop column = open_[index];
            const Cost offer = base + costs[column] - columns[column];
            if (offer < distances_[column] && column != row) {
                distances_[column] = offer;
                previous_[column] = through;
            }
            if (distances_[column] < least || (distances_[column] == least && owners_[column] == kNone)) {
                least = distances_[column];
                nearest = index;
            }
        }
        return nearest;
    }

    const Matrix& matrix_;
    std::vector<Stop> owners_;    // the row that has each column
    std::vector<Stop> previous_;  // the column before each on its shortest path
    std::vector<Stop> open_;      // the columns, with those that the paths have not settled in front
    std::vector<Cost> distances_;
};

}  // namespace

Relaxation subtractPotentials(Matrix& matrix, const Control& control) {
    const int n = matrix.size();
    assert(n >= 2);
    Assignment duals(matrix);
    // Beginning from the least cost of each column keeps the paths short.
    duals.columns.assign(n, kInfinite);
    for (Stop from = 0; from < n; ++from)
        for (Stop to = 0; to < n; ++to)
            if (to != from) duals.columns[to] = std::min(duals.columns[to], matrix[from][to]);
    std::int64_t cells = 0;
    for (Stop row = 0; row < n && cells < kMostCells && !control.halted(); ++row) cells += duals.assign(row);

    Cost total = 0;
    for (Stop from = 0; from < n; ++from) {
        Cost* costs = matrix[from];
        Cost least = kInfinite;
        for (Stop to = 0; to < n; ++to) {
            if (to == from) continue;
            costs[to] -= duals.columns[to];
            least = std::min(least, costs[to]);
        }
        for (Stop to = 0; to < n; ++to) costs[to] -= least;
        costs[from] = 0;
        duals.rows[from] = least;
        total += least + duals.columns[from];
    }
    return {total, duals.rows, duals.columns, duals.owners()};
}

}  // namespace directed
