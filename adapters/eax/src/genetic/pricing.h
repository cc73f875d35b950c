// Pricing gives the true length of a tour where that is no sum over its edges, as for an order of clusters.
// The problem's own costs are then only estimates, which guide the search.
#pragma once

#include <functional>
#include <memory>

#include "core/random.h"
#include "genetic/individual.h"

class Pricing {
public:
    virtual ~Pricing() = default;

    virtual Cost length() const = 0;

    // How many places apart two edges of the tour can be, and still touch the same cluster.
    virtual int reach() const { return 1; }

    // Changes the tour, which may fall into subtours, and returns the gain.
    virtual Cost exchange(const Edge* removed, const Edge* added, int edges) = 0;

    // Nearly what it would cost to turn the edges (a,b) and (c,d) into (a,c) and (b,d).
    virtual Cost lossOf(Stop a, Stop b, Stop c, Stop d) const = 0;

    // Keeps, or takes back, the exchanges since the last call of either.
    virtual void keep() = 0;
    virtual void undo() = 0;
};

struct Pricer {
    std::function<std::unique_ptr<Pricing>(const Order&)> price;
    std::function<Order(const Order&, Random&)> descend;  // local search at the true costs

    explicit operator bool() const { return static_cast<bool>(price); }
};
