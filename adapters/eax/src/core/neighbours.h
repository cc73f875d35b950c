// Neighbours lists the candidates of each stop: the near stops, in its own cluster and in others, to which a
// search may add an edge. Each list is cheapest first, and holds the costs too.
#pragma once

#include "core/problem.h"
#include "core/workers.h"

struct Neighbour {
    Cost cost;
    Stop stop;
};

class Neighbours {
public:
    struct List {
        const Neighbour *first, *last;
        const Neighbour* begin() const { return first; }
        const Neighbour* end() const { return last; }
        int size() const { return static_cast<int>(last - first); }
    };

    // What each list holds. Every further level of nesting adds a few stops of other groups.
    struct Shape {
        int own = 0;      // at most so many stops of the same cluster
        int foreign = 0;  // at least so many of other clusters, if there are any
        bool quadrants =
            false;  // the own stops include the nearest in each direction, which links dense clumps
        int mostForeign = 10;  // the limit where a cluster is too small to fill the list
    };

    Neighbours(const Problem& problem, Shape shape, Workers& workers);

    // The cheapest `most` of the stops that `listOf` gives for each.
    Neighbours(const Problem& problem, int most, const std::function<std::vector<Stop>(Stop)>& listOf);

    List of(Stop stop) const {
        const Neighbour* first = entries_.data() + static_cast<std::size_t>(stop) * stride_;
        return {first, first + sizes_[stop]};
    }

private:
    void enter(const Problem& problem, Stop stop, const std::vector<Stop>& others);

    int stride_;  // the places that each list has in entries_
    std::vector<Neighbour> entries_;
    std::vector<int> sizes_;  // of each list
};
