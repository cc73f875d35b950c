#include "model/coefficients.h"
#include "small_problems.h"

namespace {

Cuts randomRows(const Model& model, Random& random) {
    Cuts rows = model.rows;
    for (Count count : {Count::kCrossings, Count::kSkeletonCrossings, Count::kInside}) {
        for (int sets = 1; sets <= 4; ++sets) {
            Constraint row;
            row.count = count;
            while (sizeOf(row.sets) < sets) {
                const double share = random.fraction();
                row.sets.push_back(
                    NodeSet::where(model.nodes(), [&](int) { return random.fraction() < share; }));
            }
            rows.push_back(shared(row.between(1, 5)));
        }
    }
    return rows;
}

int degreeCoefficient(const Column& column, int node) {
    if (column.u != node && column.v != node) return 0;
    return column.closed < 0 ? 1 : -1;
}

template <class Check>
void forEachModel(Check check) {
    Random random(2);
    for (int trial = 0; trial < 24; ++trial) {
        Problem problem = randomProblem(random, 12, trial % 2, 2);
        if (problem.directed) addRandomClauses(problem, random, 4);
        check(FullModel(problem, static_cast<FullModel::Clusters>(trial % 3)), random);
    }
}

}  // namespace

TEST_CASE("reduced costs equal those recomputed row by row") {
    forEachModel([](const FullModel& full, Random& random) {
        const Model& model = full.model();
        const Cuts rows = randomRows(model, random);
        std::vector<Fixed> ofNodes, ofRows;
        Fixed constant = 0;
        for (int node = 0; node < model.nodes(); ++node) {
            ofNodes.push_back(random.below(2000) - 1000);
            constant += ofNodes.back() * model.degreeOf(node);
        }
        for (const Cut& row : rows) {
            ofRows.push_back(random.below(2000) - (row->upper == kNoLimit ? 0 : 1000));
            constant += ofRows.back() * (ofRows.back() > 0 ? row->lower : row->upper);
        }
        const Duals duals(model, ofNodes, rows, ofRows);
        CHECK((duals.constant() == constant));

        std::vector<Fixed> expected;
        for (int number : full.allColumns()) {
            Fixed reduced = toFixed(model.columns[number].cost);
            for (int node = 0; node < model.nodes(); ++node)
                reduced -= ofNodes[node] * degreeCoefficient(model.columns[number], node);
            for (int at = 0; at < sizeOf(rows); ++at)
                reduced -= ofRows[at] * coefficientOf(model, *rows[at], number);
            expected.push_back(reduced);
        }
        CHECK((duals.reducedCosts(full.allColumns()) == expected));
        if (!model.closed.empty()) return;
        int edges = 0;
        duals.forEachEdge(
            [&](int u, int v, Fixed reduced) { edges += reduced == expected[full.columnOf(u, v)]; });
        CHECK(edges == sizeOf(expected) - model.extras);
    });
}

TEST_CASE("a sparse row and its multiples of equations add up to the constraint, on new columns too") {
    forEachModel([](const FullModel& full, Random& random) {
        const Model& model = full.model();
        const Ints columns = full.allColumns();
        const int half = sizeOf(columns) / 2;
        Coefficients coefficients(model);
        for (const Cut& cut : randomRows(model, random)) {
            coefficients.cover({columns.begin(), columns.begin() + half}, 0);
            SparseRow row = coefficients.rowOf(*cut);
            coefficients.cover(columns, half);
            coefficients.extend(row, *cut);
            coefficients.cover(columns, 0);
            Reals sums(columns.size());
            for (const Entry& entry : row.entries) sums[entry.index] += entry.value;
            for (const Entry& multiple : row.multiples)
                for (const Entry& entry : coefficients.equation(multiple.index))
                    sums[entry.index] += multiple.value * entry.value;
            Reals expected;
            for (int number : columns) expected.push_back(coefficientOf(model, *cut, number));
            CHECK(sums == expected);
        }
    });
}
