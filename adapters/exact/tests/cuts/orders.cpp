#include "cuts/orders.h"

#include "small_problems.h"

TEST_CASE("order cuts are valid, and are found exactly when the order columns belie the tour") {
    Random random(9);
    int belied = 0;
    for (int trial = 0; trial < 60; ++trial) {
        Problem problem = randomProblem(random, 7, true, trial % 2);
        addRandomClauses(problem, random, 5);
        const std::vector<Ints> tours = validTours(problem);
        if (tours.empty()) continue;
        FullModel full(problem, FullModel::kOpen);
        const Model& model = full.model();
        const Ints& tour = tours[random.below(sizeOf(tours))];
        Entries solution;
        for (int at = 0; at < problem.n; ++at)
            solution.push_back({full.columnOf(model.leaving(tour[at]), tour[(at + 1) % problem.n]), 1});
        bool lies = false;
        for (const Family& family : model.families) {
            for (const Family::Order& order : family.orders) {
                const bool flipped = random.below(4) == 0;
                lies |= flipped;
                if (valueInTour(model, Constraint::of({{order.column, 1}}), tour) != flipped)
                    solution.push_back({order.column, 1});
            }
        }
        const Cuts cuts = findOrderCuts(model, solution, full.effort);
        CHECK(cuts.empty() == !lies);
        for (const Cut& cut : cuts) {
            CHECK(isViolated(model, *cut, solution));
            CHECK(isValid(model, *cut, tours));
        }
        belied += lies;
    }
    CHECK(belied > 15);
}
