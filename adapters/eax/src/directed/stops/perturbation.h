// The random changes that the annealing makes. Each leaves a valid route, and wakes the stops that it
// touched.
#pragma once

#include "directed/stops/descent.h"
#include "directed/stops/insertion.h"

namespace directed {

class Perturbation {
public:
    Perturbation(const Problem& problem, const Neighbours& neighbours, Route& route, Descent& descent,
                 Random& random)
        : problem_(problem),
          neighbours_(neighbours),
          route_(route),
          descent_(descent),
          random_(random),
          insertion_(problem),
          isOut_(problem.size()) {}

    void perturb();

private:
    // Takes out a few strings of stops that lie close together, and puts each stop back.
    void ruinAndRecreate();
    void removeString(Stop through, int longest);
    void remove(Stop stop);
    Stop pickCentre();
    // Swaps two neighbouring pieces.
    bool kick();
    // Moves a group so that a link of a broken clause holds.
    bool repairClause();
    bool bringTogether(Group a, Group b);
    bool attempt(const Move& move);
    Span placesOf(Group group) const;
    int anyPlace();

    const Problem& problem_;
    const Neighbours& neighbours_;
    Route& route_;
    Descent& descent_;
    Random& random_;
    Insertion insertion_;
    std::vector<char> isOut_;
    Order out_;   // the stops that were taken out
    Order rest_;  // the other stops of the span
};

}  // namespace directed
