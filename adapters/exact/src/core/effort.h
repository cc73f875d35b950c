// Counts the work done, and ends a run that has a limit. The work is counted and not timed, so a limited run
// gives the same answer on every machine.
#pragma once

#include <functional>

#include "core/types.h"

// Thrown when the run is to end.
struct Exhausted {};

// A unit of work is one or two nanoseconds. Only one thread may spend a limited effort.
class Effort {
public:
    // Given the work done, returns the work at which to ask again, or throws `Exhausted`.
    using Review = std::function<std::int64_t(std::int64_t)>;

    void limitBy(Review review) {
        review_ = std::move(review);
        nextReview_ = 0;
    }
    void limitTo(std::int64_t most) {
        limitBy([most](std::int64_t spent) { return spent <= most ? most : throw Exhausted{}; });
    }

    // Past this much work no more combs are sought. The rest is kept for pricing, which gives the bound.
    void windDownAt(std::int64_t work) { windDown_ = work; }
    bool isWindingDown() const { return spent_ > windDown_; }

    void spend(std::int64_t units) {
        if (!review_) return;
        spent_ += units;
        if (spent_ > nextReview_) nextReview_ = review_(spent_);
    }

private:
    Review review_;
    std::int64_t spent_ = 0;
    std::int64_t nextReview_ = 0;
    std::int64_t windDown_ = kLargestCost;
};
