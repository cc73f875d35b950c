// OrderCosts tells what each further cluster adds to the cost of an order, with the best entries and exits.
//
// After some clusters, all that matters for the next is by how much each exit of the last is dearer than its
// cheapest: the state. That soon forgets the earlier clusters, so states recur, and each step is worked out
// only once.
#pragma once

#include <unordered_map>

#include "ends/adjacency.h"

class OrderCosts {
public:
    struct Step {
        int state;
        Cost cost;
    };

    OrderCosts(const Passages& passages, const Adjacency& adjacency);

    // The state after a cluster that has none before it.
    int start(int cluster) const { return starts_[cluster]; }

    // `state` is one of cluster `from`, to which `to` is adjacent.
    Step step(int state, int from, int to) {
        const Step known = steps_[state + adjacency_.rank(from, to)];
        return known.state == kNone ? workOut(state, from, to) : known;
    }

    // The effort so far, in pairs of stops.
    std::int64_t work() const { return work_; }

private:
    Step workOut(int state, int from, int to);
    Step passThrough(int cluster);

    const Passages& passages_;
    const Adjacency& adjacency_;
    // A state is the place here of its steps, by rank. The item before them tells its place in exits_.
    std::vector<Step> steps_;
    std::vector<Cost> exits_;
    // By a hash of the exits. A collision could only misjudge an order, and tours are measured afresh.
    std::unordered_map<std::uint64_t, int> states_;
    std::vector<int> starts_;
    std::vector<Cost> entries_, reached_;
    std::int64_t work_ = 0;
};
