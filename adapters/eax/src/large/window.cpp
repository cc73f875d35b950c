#include "large/window.h"

Window::Window(const Problem& whole, const Order& order, const std::vector<int>& places) {
    assert(std::is_sorted(places.begin(), places.end()));
    const int size = count(order), given = count(places);
    const auto adjacent = [&](int first, int second) { return (first + 1) % size == second; };
    std::vector<std::pair<Stop, int>> kept;
    for (int index = 0; index < given; ++index) {
        // A stop with both neighbours outside would have two fixed edges, and nothing to choose.
        const int place = places[index];
        if (adjacent(places[(index + given - 1) % given], place) ||
            adjacent(place, places[(index + 1) % given]))
            kept.emplace_back(order[place], place);
    }
    std::sort(kept.begin(), kept.end());
    for (const auto& [stop, place] : kept) {
        stops_.push_back(stop);
        places_.push_back(place);
    }
    problem = whole.restrictedTo(stops_);

    tour = identityOrder(count(kept));
    std::sort(tour.begin(), tour.end(), [&](Stop a, Stop b) { return places_[a] < places_[b]; });
    for (int index = 0; index < count(tour); ++index) {
        const Stop a = tour[index], b = tour[(index + 1) % count(tour)];
        if (adjacent(places_[a], places_[b])) continue;
        problem.sites[a].partner = b;
        problem.sites[b].partner = a;
    }
}

Order Window::spliced(const Order& order, const Order& better) const {
    const int size = count(order);
    std::vector<Stop> successor(tour.size());
    for (int index = 0; index < count(tour); ++index)
        successor[tour[index]] = tour[(index + 1) % count(tour)];
    Order whole;
    whole.reserve(size);
    for (int index = 0; index < count(better); ++index) {
        const Stop a = better[index], b = better[(index + 1) % count(better)];
        whole.push_back(stops_[a]);
        if (problem.sites[a].partner != b) continue;
        const int step = successor[a] == b ? 1 : -1;
        for (int place = places_[a] + step;; place += step) {
            place += place < 0 ? size : place == size ? -size : 0;
            if (place == places_[b]) break;
            whole.push_back(order[place]);
        }
    }
    assert(count(whole) == size);
    return whole;
}

void Window::overwrite(Order& order, const Order& better) const {
    assert(problem.isValid(better));
    const int size = count(better);
    int index = static_cast<int>(std::find(better.begin(), better.end(), tour.front()) - better.begin());
    const int step = better[(index + 1) % size] == tour.back() ? size - 1 : 1;
    for (Stop stop : tour) {
        order[places_[stop]] = stops_[better[index]];
        index = (index + step) % size;
    }
}
