// StopSearch holds the stages that work on all stops at once. Those that breed tours of the stops fill one
// table of paths, from which the order search and the end search put tours together.
#pragma once

#include <optional>

#include "order/ordering.h"
#include "plan/job.h"

enum class Effort { Brief, Thorough };

class StopSearch {
public:
    StopSearch(Job& job, Effort effort);
    StopSearch(const StopSearch&) = delete;

    // Makes one run with new tours, and returns the length that they reached by themselves.
    Cost evolveStops(int size);

    // Whether evolveOrder() applies: the clusters may move, and are too many for the end search to order.
    bool canEvolveOrder() const;

    // Makes one run on the order of all clusters. Returns the best length if the run reached it by itself,
    // and else kInfinite.
    Cost evolveOrder(int size);

    // Puts tours together from the known paths, and recombines them with the best. The problem
    // suitsEndSearch().
    void searchEnds();

    // Evolves copies of the best tour with other edges between clusters. There are at least two clusters.
    void varyCrossings();

    // Runs the last three for as long as they gain, where they apply.
    void refineEnds();

private:
    Job& job_;
    Effort effort_;
    Genetic genetic_;
    std::optional<SymmetricPaths> paths_;  // if a search reads them
};
