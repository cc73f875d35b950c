#include "directed/stops/sections.h"

#include "directed/model/sequence.h"

namespace directed {

void takeBetterSections(const Problem& problem, Tour& tour, const Order& other, Span within) {
    assert(problem.hasDepot);
    const Sequence own(tour.order);
    const Sequence donor(other);
    const bool paysForRules = !(problem.rulePenalty(own) == Score{});
    int first = 0;  // the place at which the section began
    int reach = 0;  // the last place at which the tour has any of the donor's stops so far
    Cost gain = 0;
    for (int place = 1; place <= own.size(); ++place) {
        gain += problem.weight(own.at(place - 1), own.at(place)) -
                problem.weight(donor.at(place - 1), donor.at(place));
        reach = std::max(reach, own.placeEntered(donor.at(place)));
        if (reach > place || own.at(place) != donor.at(place)) continue;
        const bool meets = first <= within.last && within.first <= place;
        if (meets && place - first > 1 && (gain > 0 || paysForRules)) {
            Order mixed = tour.order;
            std::copy(other.begin() + first, other.begin() + place, mixed.begin() + first);
            if (const Score score = problem.score(mixed); score < tour.score) tour = {mixed, score};
        }
        first = place;
        gain = 0;
    }
}

}  // namespace directed
