// Adjacency lists the promising edges between the clusters that may follow each other.
#pragma once

#include <map>

#include "ends/passages.h"

class Adjacency {
public:
    // Which clusters may follow each other: those that do in `visits`, or any two.
    enum Reach { AsVisited, All };

    // The result is incomplete if `control` has halted.
    Adjacency(const Passages& passages, const Visits& visits, Reach reach, const Control& control);

    const Pairs& links(int from, int to) const { return links_.at({from, to}); }

private:
    void join(const Passages& passages, int a, int b);

    std::map<std::pair<int, int>, Pairs> links_;
};
