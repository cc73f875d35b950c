// StopSearch holds the stages that work on all stops at once: runs of the genetic algorithm, and two searches
// for better entries and exits of the clusters. They share the lists of neighbours and the paths that they
// have seen.
#pragma once

#include <optional>

#include "ends/end_search.h"
#include "plan/job.h"

class StopSearch {
public:
    // `effort` is that of the genetic algorithm, and `endsEffort` that of the end search.
    StopSearch(Job& job, Effort effort, Effort endsEffort);
    StopSearch(Job& job, Effort effort) : StopSearch(job, effort, effort) {}
    StopSearch(const StopSearch&) = delete;

    // Makes one run with new tours, and returns the length that they reached by themselves. With an
    // `observer`, that sees the run's tours, and the end search does not.
    Cost evolveStops(int size, const Genetic::Observer& observer = {});

    // Puts tours together from the known paths, and recombines them with the best. The problem
    // suitsEndSearch().
    void searchEnds();

    // Evolves copies of the best tour with other edges between clusters. There are at least two clusters.
    void varyCrossings();

    // Runs the two searches for as long as they gain, where they apply.
    void refineEnds();

private:
    Genetic::Observer endsObserver();

    Job& job_;
    Effort effort_;
    Genetic genetic_;
    std::optional<EndSearch> ends_;
};
