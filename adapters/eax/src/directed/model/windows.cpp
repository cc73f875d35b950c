#include "directed/model/windows.h"

namespace directed {

std::vector<Time> Windows::horizons() const {
    std::vector<Time> horizons(latest.size(), kInfinite);
    for (Stop stop = 1; stop < count(latest); ++stop)
        for (Stop later = 1; later < count(latest); ++later)
            if (later != stop && earliest[later] > latest[stop])
                horizons[stop] = std::min(horizons[stop], latest[later]);
    return horizons;
}

std::vector<std::pair<Stop, Stop>> Windows::impliedOrder() const {
    std::vector<std::pair<Stop, Stop>> pairs;
    const std::vector<Time> horizon = horizons();
    for (Stop stop = 1; stop < count(latest); ++stop)
        for (Stop later = 1; later < count(latest); ++later)
            if (later != stop && latest[stop] < earliest[later] && earliest[later] <= horizon[stop])
                pairs.emplace_back(stop, later);
    return pairs;
}

}  // namespace directed
