#include "directed/plan/order_turn.h"

#include "directed/plan/evolution.h"

namespace directed {

std::vector<Tour> OrderTurns::turn(double effort, const std::vector<Tour>& elite) {
    constexpr int kFewUnits = 45;
    if (!stage_) {
        stage_.emplace(search_, units_);
        stage_->improve({}, 0);
    }
    const int orders = !suffices() ? 2 : count(units_) <= kFewUnits ? 12 : 24;
    std::vector<Tour> tours = stage_->explore(static_cast<int>(orders * effort));
    if (search_.over()) return {};
    tours = evolve(search_, tours);
    keepBest(tours, 12);
    std::vector<Tour> lessons = elite;
    join(lessons, tours);
    join(tours, stage_->improve(lessons, 0));
    search_.context.control.addWork(Work{orders} * 500'000 * count(units_));
    return tours;
}

}  // namespace directed
