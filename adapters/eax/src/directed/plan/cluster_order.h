// ClusterOrderStage is the order search for one-way costs and rules. Each turn makes a population of new
// orders of the clusters, and breeds it. Every order is priced with its best entries, exits and paths.
#pragma once

#include "core/scheduler.h"
#include "directed/plan/search.h"
#include "directed/zones/order_annealing.h"

namespace directed {

class ClusterOrderStage {
public:
    // Whether there are clusters to order, and few enough for a table of all their pairs.
    static bool applies(const Problem& problem);

    // Whether no search of the stops is needed beside it: the clusters are small, no rule looks inside one,
    // and hard rules bind no more than half of them.
    static bool suffices(const Problem& problem);

    // Whether most stops lie in large clusters. Their tables of paths then take long to fill, and are better
    // filled from good tours, so the other stages should go first.
    static bool needsGoodPaths(const Problem& problem);

    explicit ClusterOrderStage(Search& search);
    ClusterOrderStage(const ClusterOrderStage&) = delete;

    // The search must hold a valid tour. The population grows with `effort`, and the tables of paths learn
    // from `elite`. Offers and returns two tours: the best that the population reached by itself, and that
    // one recombined with the best before. There are none if the search is halted early.
    std::vector<Tour> turn(double effort, const std::vector<Tour>& elite);

    // Whether another turn is worth its work, if this stage suffices and so many turns have confirmed the
    // best tour.
    bool wantsTurn(const Progress& progress, int confirmations) const;

private:
    // A new order is a patched cycle cover that is cooled briefly, or a new tour that is cooled from hot.
    enum class Start { Cover, Tour };

    Order orderOf(const Order& tour) const;
    ScoredOrder newOrder(const OrderSpace& space, Start start, double effort, Random& random) const;
    std::vector<Order> newOrders(const OrderSpace& space, double effort);
    Order breed(const OrderSpace& space, const std::vector<Order>& orders);
    Tour offer(const OrderSpace& space, const Order& order);
    Tour polishPaths(Tour tour);

    Search& search_;
    const Units units_;
    PathTables paths_;
    double loss_ = 1;          // the scale of temperatures
    bool easy_ = false;        // whether many of the latest new orders agreed
    std::vector<Order> pool_;  // the new orders of the latest turns, before they were bred
    std::vector<Order> kept_;  // what the latest populations reached
};

}  // namespace directed
