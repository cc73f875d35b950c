// ClusterOrderStage is the order search for one-way costs and rules: it anneals the order of whole zones.
#pragma once

#include "directed/plan/search.h"
#include "directed/zones/ordering.h"

namespace directed {

class ClusterOrderStage {
public:
    // Whether there are zones to order, and their tables are worth their memory.
    static bool applies(const Problem& problem, const std::vector<Group>& units);
    // Whether it needs no other search: the zones are small, and no rule looks inside one.
    static bool suffices(const Problem& problem, const std::vector<Group>& units);

    // The search must hold a tour.
    ClusterOrderStage(Search& search, const std::vector<Group>& units);

    // Cools new orders.
    std::vector<Tour> explore(int orders);
    // Does so until enough of them agree on the best, or `effort` runs out.
    void settle(double effort);
    // Learns from these tours, cools their orders again, and returns the best that result.
    std::vector<Tour> improve(std::vector<Tour> tours, int newOrders);

private:
    // Cools the order of each tour. An empty one stands for a new tour.
    std::vector<Tour> cool(const std::vector<Tour>& starts);
    void learn(const std::vector<Tour>& tours);

    Search& search_;
    Zoning zoning_;
    std::vector<std::optional<Passage>> passages_;  // one for each thread
    double loss_;                                   // the scale of temperatures
    double steps_;                                  // of a cooling
    std::vector<Tour> elite_;
};

}  // namespace directed
