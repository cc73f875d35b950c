// A randomised nearest-neighbour tour. It keeps the clusters, but ignores the precedence.
#pragma once

#include "directed/stops/annealing.h"

namespace directed {

Order nearestNeighbourTour(const Context& context, Random& random);

}  // namespace directed
