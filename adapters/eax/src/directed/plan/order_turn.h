// The order search, as one stage for the scheduler.
#pragma once

#include "directed/plan/cluster_order.h"

namespace directed {

class OrderTurns {
public:
    explicit OrderTurns(Search& search) : search_(search), units_(findUnits(search.problem)) {}

    bool applies() const { return ClusterOrderStage::applies(search_.problem, units_); }
    // Whether no other stage is needed, as long as this one's turns confirm each other.
    bool suffices() const {
        return ClusterOrderStage::suffices(search_.problem, units_) && count(units_) <= 400;
    }

    // The first tour is the one that the turn reached by itself.
    std::vector<Tour> turn(double effort, const std::vector<Tour>& elite);

private:
    Search& search_;
    const std::vector<Group> units_;
    std::optional<ClusterOrderStage> stage_;
};

}  // namespace directed
