// ClusterOrder is a round trip through the clusters that can price a rearrangement in a few steps.
#pragma once

#include "ends/order_costs.h"

constexpr int kMostSegments = 4;

// A new order as pieces of the present one. The first is the longest, and runs forwards.
struct Rearrangement {
    struct Segment {
        int first, length;
        bool forwards;
    };

    std::array<Segment, kMostSegments> segments;
    int size;
};

class ClusterOrder {
public:
    ClusterOrder(OrderCosts& costs, std::vector<int> order);

    const std::vector<int>& clusters() const { return order_; }
    int size() const { return size_; }
    int placeOf(int cluster) const { return places_[cluster]; }
    int wrapped(int place) const {
        return place >= size_ ? place - size_ : place < 0 ? place + size_ : place;
    }
    Cost cost() const { return laps_[true]; }

    Cost costAfter(const Rearrangement& move);
    void apply(const Rearrangement& move);

private:
    void walk(bool forwards);
    void settle();

    OrderCosts& costs_;
    const int size_;
    std::vector<int> order_, places_, scratch_;
    // Walking backwards and forwards: the state and the cost so far at each place, and the cost of one lap.
    std::array<std::vector<OrderCosts::Step>, 2> marks_;
    std::array<Cost, 2> laps_{};
    // Each cluster's last step in either direction, with the state that it came from. It mostly still holds.
    std::vector<std::pair<int, OrderCosts::Step>> recent_;
};
