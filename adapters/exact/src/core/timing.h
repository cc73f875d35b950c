// The time windows of a problem, in whole ticks. `Timing` in the Python adapters defines them.
#pragma once

#include "core/types.h"

constexpr Cost kHard = -1;                  // the price of a clause or of a window that must hold
constexpr Cost kEndOfTime = Cost{1} << 60;  // every arrival of every tour is earlier

struct Timing {
    using Times = std::vector<Cost>;

    std::vector<Times> travel;  // from the beginning of service at one stop to the arrival at another
    Times earliest, latest;     // the tour leaves stop 0 at time 0, and latest[0] is for its return
    Cost latePrice = kHard;     // for each tick; never 0

    // `tightenWindows` works these out. They hold for every tour that can still beat the best one.
    Times soonest, deadline;      // service begins between the two
    std::vector<Times> quickest;  // the least travel time by way of any stops but the depot

    // When service begins at `to`, if it began at `from` at the time `now`.
    Cost begins(Cost now, int from, int to) const { return std::max(now + travel[from][to], earliest[to]); }

    // What it costs to begin service at a stop at the time `now`; kLargestCost if that is not allowed.
    Cost priceOf(Cost now, int stop) const {
        if (now <= latest[stop]) return 0;
        if (latePrice == kHard) return kLargestCost;
        return static_cast<Cost>(std::min<Fixed>(Fixed{now - latest[stop]} * latePrice, kLargestCost));
    }
};
