// Decides when a bounded proof gives up. It goes on while the gap is small, or is closing fast enough to
// vanish within the budget.
#pragma once

#include <chrono>

#include "core/effort.h"
#include "plan/incumbent.h"

// An `Effort::Review`. The clock is read only if there are spare seconds, and then only to allow more work.
class Headway {
public:
    Headway(const Incumbent& best, int stops, std::int64_t budget, double spareSeconds);

    std::int64_t operator()(std::int64_t spent);

private:
    struct Reading {
        double work, gap;
    };

    double patience() const;
    bool closesBy(double work) const;
    double workInSpareTime() const;

    const Incumbent& best_;
    int stops_;
    double budget_, spareSeconds_;
    std::chrono::steady_clock::time_point began_;
    std::vector<Reading> readings_;  // the last is the present
};
