#include "directed/stops/nearest_neighbour.h"

namespace directed {

namespace {

constexpr int kSkipOneIn = 4;

}  // namespace

Order nearestNeighbourTour(const Context& context, Random& random) {
    const Problem& problem = context.problem;
    const Tree& tree = problem.tree;
    std::vector<int> left(tree.root() + 1);  // the stops of each node that are not yet served
    for (int node = 0; node <= tree.root(); ++node) left[node] = tree.group(node).size();
    Order tour;
    for (Stop stop = random.below(problem.size());;) {
        tour.push_back(stop);
        int open = kNone;  // the smallest cluster around the stop that is not finished
        for (int node = stop; node != kNone; node = tree.parent(node))
            if (--left[node] > 0 && open == kNone) open = node;
        if (open == kNone) break;
        const Group group = tree.group(open);
        const Cost* weights = problem.weights[stop];
        Stop next = kNone;
        for (const Neighbour& near : context.neighbours[stop]) {
            if (left[near.stop] == 0 || !group.holds(near.stop)) continue;
            next = near.stop;
            if (random.below(kSkipOneIn) != 0) break;
        }
        if (next == kNone)
            for (Stop other = group.begin; other < group.end; ++other)
                if (left[other] > 0 && (next == kNone || weights[other] < weights[next])) next = other;
        assert(next != kNone);
        stop = next;
    }
    std::rotate(tour.begin(), std::find(tour.begin(), tour.end(), 0), tour.end());
    return tour;
}

}  // namespace directed
