// tests/adapters/exact/test_simplex.py writes the LPs with HiGHS's answers, and names the file in
// CTSP2TSP_LPS.
#include "simplex/simplex.h"

#include <doctest/doctest.h>

#include <cstdlib>
#include <fstream>

namespace {

constexpr double kInfeasible = 1e7;  // the file gives this as the optimum of an LP without a solution

struct Lp {
    Reals costs, lower, upper;  // the bounds of the columns, and then those of the rows
    std::vector<Entries> rows;
    double optimum = 0;
    double optimumWithFirstColumnFixed = 0;  // at its lower bound

    bool read(std::istream& file) {
        int columns = 0;
        int height = 0;
        if (!(file >> columns >> height >> optimum >> optimumWithFirstColumnFixed)) return false;
        costs.resize(columns);
        lower.resize(columns + height);
        upper.resize(columns + height);
        for (Reals* numbers : {&costs, &lower, &upper})
            for (double& number : *numbers) file >> number;
        rows.assign(height, {});
        for (Entries& row : rows) {
            for (int column = 0; column < columns; ++column)
                if (double value = 0; file >> value && value != 0) row.push_back({column, value});
        }
        return true;
    }

    void state(Simplex& simplex, const std::vector<BasisStatus>& basis) const {
        simplex.clear();
        const int columns = sizeOf(costs);
        for (int at = 0; at < columns; ++at) simplex.addColumn(costs[at], lower[at], upper[at], basis[at]);
        for (int at = columns; at < sizeOf(lower); ++at)
            simplex.addRow(rows[at - columns], lower[at], upper[at], basis[at]);
    }

    // What the dual values prove, by weak duality.
    double boundFrom(const Reals& duals) const {
        Reals reduced = costs;
        reduced.insert(reduced.end(), duals.begin(), duals.end());
        for (int row = 0; row < sizeOf(rows); ++row)
            for (const Entry& entry : rows[row]) reduced[entry.index] -= duals[row] * entry.value;
        double bound = 0;
        for (int at = 0; at < sizeOf(reduced); ++at)
            bound += reduced[at] * (reduced[at] > 0 ? lower[at] : upper[at]);
        return bound;
    }

    void checkSolve(Simplex& simplex, double expected) const {
        const Simplex::Outcome outcome = simplex.solve(kInfeasible);
        if (expected == kInfeasible) {
            CHECK(outcome == Simplex::Outcome::kAboveLimit);
            CHECK(boundFrom(simplex.duals()) > kInfeasible);
            return;
        }
        REQUIRE(outcome == Simplex::Outcome::kOptimal);
        CHECK(simplex.objective() == doctest::Approx(expected).epsilon(1e-7));
        CHECK(boundFrom(simplex.duals()) == doctest::Approx(expected).epsilon(1e-7));
        Reals values = simplex.values();
        for (int row = 0; row < sizeOf(rows); ++row) {
            double& activity = values[costs.size() + row];
            activity = 0;
            for (const Entry& entry : rows[row]) activity += entry.value * values[entry.index];
        }
        for (int at = 0; at < sizeOf(lower); ++at)
            CHECK((lower[at] - 1e-6 <= values[at] && values[at] <= upper[at] + 1e-6));
    }
};

}  // namespace

TEST_CASE("the simplex method agrees with HiGHS from a cold start and from a warm one" *
          doctest::skip(!std::getenv("CTSP2TSP_LPS"))) {
    std::ifstream file(std::getenv("CTSP2TSP_LPS"));
    Effort effort;
    Simplex simplex(effort);
    int count = 0;
    for (Lp lp; lp.read(file); ++count) {
        CAPTURE(count);
        std::vector<BasisStatus> basis(lp.costs.size());
        basis.resize(lp.lower.size(), {BasisStatus::kBasic});
        lp.state(simplex, basis);
        lp.checkSolve(simplex, lp.optimum);
        for (int variable = 0; variable < sizeOf(basis); ++variable)
            basis[variable] = simplex.status(variable);
        if (lp.optimum != kInfeasible && basis[0].kind == BasisStatus::kBasic) {
            const double probed = simplex.probe(0, lp.lower[0], lp.lower[0], kInfeasible, 10'000);
            CHECK(probed == doctest::Approx(lp.optimumWithFirstColumnFixed).epsilon(1e-7));
            CHECK(simplex.objective() == doctest::Approx(lp.optimum).epsilon(1e-7));
        }
        lp.upper[0] = lp.lower[0];
        lp.state(simplex, basis);
        lp.checkSolve(simplex, lp.optimumWithFirstColumnFixed);

        // Dual values to start from are only a hint, so any will do. Every other one here fits the basis.
        if (simplex.dualsFollowRay()) continue;
        Reals duals = simplex.duals();
        for (int row = 0; row < sizeOf(duals); row += 2) duals[row] += count % 3 - 1;
        lp.state(simplex, basis);
        simplex.startFrom(duals);
        lp.checkSolve(simplex, lp.optimumWithFirstColumnFixed);
    }
    CHECK(count > 0);
}
