// Rounds runs the genetic algorithm on a whole problem, and follows each run with searches for a better order
// of the clusters and better entries and exits.
#pragma once

#include <optional>

#include "ends/end_search.h"
#include "plan/job.h"
#include "plan/paces.h"

// Whether the clusters lie among each other, so that many orders of them are nearly as good as the best.
bool clustersMingle(const Job& job);

class Rounds {
public:
    // With the end search if the problem suits it. `effort` is brief only then.
    Rounds(Job& job, Effort effort);
    Rounds(const Rounds&) = delete;

    bool searchesEnds() const { return ends_.has_value(); }

    // Both return the length that a population of `size` reached by itself.
    Cost evolveStops(int size, const std::string& why);
    Cost run(int size, const std::string& why);

    // Runs the searches for order and ends alone, for as long as they gain.
    void refine(int mostVariants);

private:
    void searchEnds();

    Job& job_;
    Effort effort_;
    Genetic genetic_;
    std::optional<EndSearch> ends_;  // knows the tours of all runs
};
