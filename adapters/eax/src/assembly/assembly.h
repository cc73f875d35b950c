// Assembly: tours near a given one, put together from the best known passages.
#pragma once

#include "assembly/nearness.h"
#include "assembly/passages.h"
#include "core/random.h"

// Whether the passages of this problem are few enough to list, and long enough to be worth it.
bool suitsAssembly(const Problem& problem);

enum class Effort { Brief, Thorough };

class Assembly {
public:
    // The problem suits assembly.
    Assembly(const Problem& problem, const Neighbours& neighbours, Effort effort)
        : passages_(problem, neighbours), effort_(effort) {}

    // Takes note of the tour's paths through the clusters.
    void offer(const Order& tour) { passages_.offer(tour); }

    // `tour` is valid. With `fixedOrder`, the clusters keep their order.
    std::vector<Order> toursNear(const Order& tour, bool fixedOrder, Random& random, Workers& workers,
                                 const Control& control);

private:
    Passages passages_;
    Effort effort_;
    Nearness nearness_;  // empty until a search needs it
};
