// Makes one pass over a problem, with the stages that suit its clusters, rules and size.
#pragma once

#include "directed/model/subproblem.h"
#include "directed/plan/cluster_order.h"

namespace directed {

class Planner {
public:
    // The search must hold a tour.
    Planner(Search& search, bool mayOrderClusters);

    // Later passes get more `effort`. Returns whether the best tour is confirmed, so that no more are needed.
    bool pass(double effort, StageLog& stages);
    // The most passes without a time limit.
    int usualPasses() const;

private:
    bool cooled() const { return problem_.precedence.binds() || !problem_.clauses.empty(); }
    ClusterOrderStage& orderSearch() {
        return orderSearch_ ? *orderSearch_ : orderSearch_.emplace(search_, units_);
    }
    int populationSize(double usual) const;

    // The genetic algorithm, from three kinds of new tours.
    bool breedDescended(double effort);
    bool breedOrders(double effort);
    bool breedCooled(double effort);
    bool conclude(std::vector<Tour> tours, Score before);

    void sweep(double effort);
    void solveSubproblem(Subproblem window);

    Search& search_;
    const Problem& problem_;
    const std::vector<Group> units_;
    const bool zoned_;
    std::optional<ClusterOrderStage> orderSearch_;
    std::vector<Tour> elite_;  // of all passes
};

}  // namespace directed
