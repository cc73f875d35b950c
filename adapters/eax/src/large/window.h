// A Window is some of a tour's stops as a problem of their own. Each stretch of the tour outside the window
// becomes one fixed edge, so any valid tour of the window gives a valid tour of the whole.
#pragma once

#include "core/problem.h"

class Window {
public:
    // `places` are rising positions in `order`.
    Window(const Problem& whole, const Order& order, const std::vector<int>& places);

    // The whole tour with `better` in place of the window's own. `order` is the one the window was cut from.
    Order spliced(const Order& order, const Order& better) const;

    // The same in place, for a window of adjacent positions. It touches no other position.
    void overwrite(Order& order, const Order& better) const;

    Problem problem;
    Order tour;  // as it was cut

private:
    std::vector<Stop> stops_;  // each one's number in the whole problem
    std::vector<int> places_;  // and its position in the whole tour
};
