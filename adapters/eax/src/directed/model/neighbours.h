// The candidate lists: for each stop, the few stops that are worth going to next, the lightest arc first.
#pragma once

#include "core/workers.h"
#include "directed/model/problem.h"

namespace directed {

struct Neighbour {
    Stop stop;
    Cost weight;
};

using Neighbours = std::vector<std::vector<Neighbour>>;

// Each list has stops of the own cluster and, for each level, stops of several clusters beyond.
Neighbours findNeighbours(const Problem& problem, Workers& workers, const Control& control);

}  // namespace directed
