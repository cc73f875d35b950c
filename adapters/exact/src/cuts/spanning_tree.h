// Subtour cuts for the sets that a minimum spanning tree marks out, which wide gaps part from the other
// stops.
//
// Where stops share a place or lie on a line, the LP evades the cuts of its own subtours at almost no cost,
// round after round. It cannot evade these cheaply.
#pragma once

#include "model/relaxation.h"

class SpanningTreeCuts {
public:
    SpanningTreeCuts() = default;
    // No cluster of the model may be closed.
    explicit SpanningTreeCuts(const Model& model);

    // Adds those that the last solution violates most; false if there are none. One that was needed before
    // now stays for good.
    bool addCuts(Relaxation& lp);

private:
    struct Candidate {
        Cost width;
        NodeSet set;
        bool used = false;
    };

    std::vector<Candidate> candidates_;
};
