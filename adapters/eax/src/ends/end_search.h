// EndSearch looks for better entries and exits of the clusters, and for a better order of them. It puts tours
// together from the best known paths through each cluster.
#pragma once

#include "core/random.h"
#include "ends/nearness.h"
#include "ends/passages.h"

// Whether the passages of this problem are few enough to list, and long enough to be worth it.
bool suitsEndSearch(const Problem& problem);

enum class Effort { Brief, Thorough };

class EndSearch {
public:
    // The problem suits the end search.
    EndSearch(const Problem& problem, const Neighbours& neighbours, Effort effort)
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
