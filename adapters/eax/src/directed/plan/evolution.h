// The stage that breeds tours by crossover, and the elite, with which the tours of all stages are recombined.
#pragma once

#include "directed/plan/search.h"

namespace directed {

// A new valid tour, unless the search is halted.
Order newTour(const Context& context, Random& random);

// New tours, each after a descent and this cooling.
std::vector<Tour> newTours(Search& search, int size, Cooling cooling);

// Breeds until the tours stop improving, and returns them.
std::vector<Tour> evolve(Search& search, const std::vector<Tour>& tours);

// Makes a new population, breeds it, and returns its best tours, the best first.
std::vector<Tour> breedTours(Search& search, double effort);

// The best different tours of all turns so far.
class Elite {
public:
    const std::vector<Tour>& tours() const { return tours_; }

    void add(const std::vector<Tour>& tours);
    // Adds the tours, and what crossover makes of them with the elite and the search's best tour.
    void recombine(Search& search, const std::vector<Tour>& tours);

private:
    std::vector<Tour> tours_;
};

}  // namespace directed
