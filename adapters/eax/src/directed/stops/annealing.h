// Simulated annealing of the stops. Each step is a perturbation and a descent, and is kept or taken back. One
// run, from hot to cold, is called a cooling.
#pragma once

#include "directed/stops/perturbation.h"

namespace directed {

// What every search of a problem shares.
struct Context {
    const Problem& problem;
    const Neighbours& neighbours;
    const Control& control;
};

// With no steps, a cooling is one descent.
struct Cooling {
    int steps = 0;
    double hot = 1;   // the first temperature
    double cold = 1;  // the last
};

// The best tour of one cooling, which is never worse than the valid tour `start`.
Tour anneal(const Context& context, const Order& start, Span span, Cooling cooling, Random& random);
Tour anneal(const Context& context, Order start, Cooling cooling, Random& random);

// The scale of temperatures: about what it costs to leave a good tour's arc for another.
double typicalLoss(const Context& context, const Order& tour);

// The most that a step at this temperature may lose.
inline Cost tolerance(double temperature, Random& random) {
    return static_cast<Cost>(-temperature *
                             std::log((static_cast<double>(random.next() >> 11) + 1) * 0x1p-53));
}

}  // namespace directed
