// Paths holds, for each entry and exit of one zone, the lightest known path through all its stops.
//
// Dynamic programming fills the table of a small zone. A larger one grows from the paths that it is taught: a
// move at one end of a path makes a path for another pair of ends, and a descent improves that.
#pragma once

#include <optional>
#include <queue>

#include "directed/stops/annealing.h"

namespace directed {

class Paths {
public:
    Paths(const Problem& problem, Group zone, const Control& control);

    Group zone() const { return zone_; }
    bool exact() const { return !inside_; }

    // Entries and exits count from the zone's first stop. A weight is kInfinite if no path is known.
    const Cost* weightsFrom(int entry) const { return &weights_[entry * size_]; }
    void append(int entry, int exit, Order& tour) const;

    // Takes a path of a good tour. The first time that its ends are met, they are also annealed.
    void learn(const Stop* path, Random& random);
    // Derives paths from those that have improved, the most promising first. Returns whether there were any.
    bool spread();

private:
    using Path = std::vector<std::uint8_t>;

    // The zone as a problem of its own. Stop 0 is the world outside, and costs nothing to reach.
    struct Inside {
        Problem problem;
        Neighbours neighbours;
        std::vector<Order> near;  // in either direction
    };

    void solveFrom(int entry, const Problem& problem, std::vector<Cost>& least);
    void describeInside(const Problem& problem);
    Order tourOf(int pair) const;
    template <typename View>
    void offer(const View& tour, Cost weight);
    void expand(int pair);
    void moveEnd(Route& route, Cost weight, bool head);

    Group zone_;
    int size_;
    const Control& control_;
    std::vector<Cost> weights_;  // by pair: entry × size + exit
    std::vector<Path> paths_;
    std::optional<Inside> inside_;
    std::vector<Cost> ways_[2];  // the lightest arc into each stop from outside, and out of it
    std::vector<char> annealed_, waiting_;
    std::priority_queue<std::pair<Cost, int>> agenda_;
};

}  // namespace directed
