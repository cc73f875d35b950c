#include "local/kicks.h"

namespace {

constexpr int kWalkSteps = 6;
constexpr int kStepsFromExit = 3;  // a kick this near to a cluster's exit moves whole clusters half the time

using Cuts = std::array<Stop, 4>;  // the edges that leave these stops are removed

// A stop nearby, reached by a random walk over the neighbours.
Stop wander(const Problem& problem, const Neighbours& neighbours, Stop stop, bool acrossClusters,
            Random& random) {
    for (int step = 0; step < kWalkSteps; ++step) {
        const auto list = neighbours.of(stop);
        const Stop other = list.size() ? list.first[random.below(list.size())].stop : stop;
        if (acrossClusters || problem.cluster(other) == problem.cluster(stop)) stop = other;
    }
    return stop;
}

// The last stop of the run of this stop's cluster, if it is near enough to be worth a kick.
Stop endOfRun(const Problem& problem, const Tour& tour, Stop stop, int mostSteps) {
    for (; mostSteps > 0; --mostSteps, stop = tour.next(stop))
        if (problem.cluster(tour.next(stop)) != problem.cluster(stop)) return stop;
    return kNone;
}

// Returns whether it found four different edges near the stop that may be removed.
bool chooseCuts(const Problem& problem, const Neighbours& neighbours, const LinKernighan& search, Stop stop,
                Random& random, Cuts& cuts) {
    const Tour& tour = search.tour;
    const bool acrossClusters =
        !problem.ring && endOfRun(problem, tour, stop, kStepsFromExit) != kNone && random.below(2);
    int chosen = 0;
    for (int tries = 0; tries < 16 && chosen < 4; ++tries) {
        Stop cut = acrossClusters ? endOfRun(problem, tour, stop, problem.size()) : stop;
        if (problem.cost(cut, tour.next(cut)) <= 0)
            cut = tour.next(cut);  // such an edge would only come back
        const bool usable =
            problem.sites[cut].partner != tour.next(cut) && !search.isPinned(cut, tour.next(cut));
        if (usable && std::find(cuts.begin(), cuts.begin() + chosen, cut) == cuts.begin() + chosen)
            cuts[chosen++] = cut;
        stop = wander(problem, neighbours, stop, acrossClusters, random);
    }
    return chosen == 4;
}

// Turns A B C D into A D C B, and returns by how much that lengthens the tour.
Cost doubleBridge(const Problem& problem, LinKernighan& search, Cuts cuts) {
    Tour& tour = search.tour;
    std::sort(cuts.begin(), cuts.end(), [&](Stop x, Stop y) { return tour.position(x) < tour.position(y); });
    Cuts heads;
    Cost loss = 0;
    for (int cut = 0; cut < 4; ++cut) heads[cut] = tour.next(cuts[cut]);
    for (int cut = 0; cut < 4; ++cut) {
        loss += problem.cost(cuts[cut], heads[(cut + 2) % 4]) - problem.cost(cuts[cut], heads[cut]);
        search.wake(cuts[cut]);
        search.wake(heads[cut]);
    }
    tour.flip(cuts[0], heads[0], cuts[3], heads[3]);
    tour.flip(cuts[0], cuts[3], heads[2], cuts[2]);
    tour.flip(cuts[3], cuts[2], heads[1], cuts[1]);
    tour.flip(cuts[2], cuts[1], heads[0], heads[3]);
    return loss;
}

}  // namespace

void chainKicks(const Problem& problem, const Neighbours& neighbours, LinKernighan& search,
                std::int64_t kicks, Random& random, const Control& control,
                const std::vector<Stop>& centres) {
    for (; kicks > 0 && !control.halted(); --kicks) {
        Cuts cuts{};
        const Stop centre =
            centres.empty() ? random.below(problem.size()) : centres[random.below(count(centres))];
        if (!chooseCuts(problem, neighbours, search, centre, random, cuts)) continue;
        const Cost loss = doubleBridge(problem, search, cuts);
        if (search.descend() < loss) search.tour.undoTo(0);
        search.tour.keep();
    }
}
