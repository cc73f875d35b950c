#include "genetic/individual.h"

#include <utility>

Individual::Individual(Order tour, Cost tourLength)
    : order(std::move(tour)), position(order.size()), links(order.size()), length(tourLength) {
    const int size = count(order);
    for (int place = 0; place < size; ++place) {
        position[order[place]] = place;
        links[order[place]] = sorted(order[(place + size - 1) % size], order[(place + 1) % size]);
    }
}

void Individual::apply(const Change& change, Order& scratch) {
    assert(change.removed.size() == change.added.size());
    relink(links, change.removed.data(), change.added.data(), count(change.added));
    for (const Edge& edge : change.added)
        for (Stop stop : {edge.a, edge.b}) links[stop] = sorted(links[stop][0], links[stop][1]);
    length -= change.gain;

    // The new order is the old one's pieces, each copied whole in one direction or the other.
    const int size = count(order);
    std::vector<int> cuts{-1, size - 1};
    for (const Edge& edge : change.removed) cuts.push_back(placeOf(edge));
    std::sort(cuts.begin(), cuts.end());
    scratch.clear();
    for (Stop stop = order[0], previous = links[stop][links[stop][0] == order[1]]; count(scratch) < size;) {
        const auto cut = std::lower_bound(cuts.begin(), cuts.end(), position[stop]);
        const int first = cut[-1] + 1, last = *cut;
        if (position[stop] == first)
            scratch.insert(scratch.end(), order.begin() + first, order.begin() + last + 1);
        else
            scratch.insert(scratch.end(), order.rend() - last - 1, order.rend() - first);
        if (last > first) previous = scratch.end()[-2];
        const Links& onward = links[scratch.back()];
        stop = onward[onward[0] == previous];
        previous = scratch.back();
    }
    assert(count(scratch) == size);
    order.swap(scratch);
    for (int place = 0; place < size; ++place) position[order[place]] = place;
}
