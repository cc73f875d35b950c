// Rounds: runs of the genetic algorithm on a whole problem, each followed by searches for a better order of
// the clusters and better entries and exits.
#pragma once

#include <optional>

#include "assembly/assembly.h"
#include "genetic/genetic.h"
#include "plan/job.h"

// Whether the clusters lie among each other, so that many orders of them are nearly as good as the best.
bool clustersMingle(const Job& job);

class Rounds {
public:
    // With assembly if the problem suits it. `effort` is brief only then.
    Rounds(Job& job, Effort effort);
    Rounds(const Rounds&) = delete;

    bool assembles() const { return assembly_.has_value(); }

    // Both return the length that a population of `size` reached by itself.
    Cost runAlone(int size) { return genetic_.run(size, job_.random, Genetic::Afresh); }
    Cost run(int size);

    // The searches alone, for as long as they gain.
    void refine(int mostVariants);

private:
    Job& job_;
    Effort effort_;
    Genetic genetic_;
    std::optional<Assembly> assembly_;  // knows the tours of all runs
};
