// Finds a minimum cut between given vertices by augmenting paths, and stops early once enough flows.
#pragma once

#include "cuts/support.h"

class Flow {
public:
    // Each entry of `graph` is an arc with its capacity.
    explicit Flow(const Graph& graph);

    // Starts anew, with no flow. None may pass a blocked vertex.
    void aimAt(const Ints& sinks, const Ints& blocked = {});

    // Whether less than `enough` can flow from the sources to the sinks. If so, `sourceSide` is the smallest
    // set behind a least cut. It reuses the flow of the calls before, so it is quick for sources near theirs.
    bool fallsShort(const Ints& sources, double enough);
    const Ints& sourceSide() const { return reached_; }
    double value() const { return value_; }
    int work() const { return work_; }

private:
    int search(const Ints& sources);

    std::vector<Ints> arcsOf_;
    Ints heads_;  // arc ^ 1 is the reverse
    Reals capacities_, rooms_;
    Ints reached_, reachedBy_;
    Reals supplies_;  // what each vertex sends to the sinks
    Flags isBlocked_;
    double value_ = 0;
    int work_ = 0;
};
