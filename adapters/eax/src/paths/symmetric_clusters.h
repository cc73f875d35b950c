// SymmetricClusters presents a problem of the symmetric search as Clusters, which keep their labels.
#pragma once

#include "core/neighbours.h"
#include "paths/clusters.h"

class SymmetricClusters final : public Clusters {
public:
    SymmetricClusters(const Problem& problem, const Neighbours& neighbours);

    Cost cost(Stop from, Stop to) const override { return problem_.baseCost(from, to); }
    void fill(const Order& from, const Order& to, Cost* costs) const override;
    bool isFixed(Stop a, Stop b) const override { return problem_.sites[a].partner == b; }
    Order near(Stop stop, bool backwards) const override;
    Cost borderCost(Stop stop, bool backwards) const override;

private:
    const Problem& problem_;
    const Neighbours& neighbours_;
};
