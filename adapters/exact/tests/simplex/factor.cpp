#include <doctest/doctest.h>

#include <cmath>

#include "core/random.h"
#include "simplex/elimination.h"

namespace {

constexpr int kRows = 25, kColumns = 60;

// Sparse random columns, of which every tenth repeats the one before, and then the slacks.
Sparse randomColumns(Random& random) {
    Sparse columns;
    Entries column;
    for (int number = 0; number < kColumns; ++number) {
        if (number % 10 != 9) {
            column.clear();
            Ints rows = random.permutation(kRows);
            rows.resize(1 + random.below(6));
            for (int row : rows)
                column.push_back({row, (1 + random.below(3)) * (random.below(2) ? 1.0 : -1.0)});
        }
        columns.entries.insert(columns.entries.end(), column.begin(), column.end());
        columns.close();
    }
    for (int row = 0; row < kRows; ++row) {
        columns.entries.push_back({row, -1});
        columns.close();
    }
    return columns;
}

// The largest residual of a system with the basis, and of one with its transpose.
double residual(const Sparse& columns, const Ints& basis, Factor& factor, Random& random) {
    Reals given(kRows);
    for (double& value : given) value = random.fraction();
    Reals x = given;
    Reals y = given;
    Reals left = given;
    factor.solve(x);
    factor.solveTransposed(y);
    double worst = 0;
    for (int place = 0; place < kRows; ++place) {
        double product = 0;
        for (const Entry& entry : columns[basis[place]]) {
            left[entry.index] -= entry.value * x[place];
            product += entry.value * y[entry.index];
        }
        worst = std::max(worst, std::abs(product - given[place]));
    }
    for (double value : left) worst = std::max(worst, std::abs(value));
    return worst;
}

}  // namespace

TEST_CASE("the factors solve systems with a basis, singular or not, and after each change of a column") {
    Random random(1);
    int updates = 0;
    for (int trial = 0; trial < 50; ++trial) {
        const Sparse columns = randomColumns(random);
        Ints basis = random.permutation(kColumns);
        basis.resize(kRows);
        Factor factor;
        Elimination().run(columns, kRows, basis, factor);
        REQUIRE(residual(columns, basis, factor, random) < 1e-7);
        for (int entering : random.permutation(kColumns)) {
            const int place = random.below(kRows);
            Reals column(kRows);
            Reals unit(kRows);
            unit[place] = 1;
            for (const Entry& entry : columns[entering]) column[entry.index] = entry.value;
            factor.solveTransposed(unit, true);
            factor.solveForUpdate(column, unit);
            if (std::abs(column[place]) < 0.2) continue;
            factor.update(place, column[place]);
            basis[place] = entering;
            ++updates;
            REQUIRE(residual(columns, basis, factor, random) < 1e-6);
        }
    }
    CHECK(updates > 500);
}
