// A budget of work. The work is counted and not timed, so a limited run gives the same answer on every
// machine.
#pragma once

#include "core/types.h"

// Thrown when the budget is spent.
struct Exhausted {};

class Effort {
public:
    // A unit is about a nanosecond, and 0 is no limit. Only one thread may spend a limited budget.
    explicit Effort(std::int64_t budget = 0) : budget_(budget), limit_(budget) {}

    bool limited() const { return budget_ > 0; }
    // Whether to stop looking for combs. The rest of the budget is kept for pricing, which gives the bound.
    bool nearlySpent() const { return spent_ > budget_ / 4 * 3; }
    // Raises the limit to a multiple of the budget, for work that is of little use unless it is finished.
    void allowTimes(int factor) { limit_ = factor * budget_; }

    void spend(std::int64_t units) {
        if (limited() && (spent_ += units) > limit_) throw Exhausted{};
    }

private:
    std::int64_t budget_;
    std::int64_t limit_;
    std::int64_t spent_ = 0;
};
