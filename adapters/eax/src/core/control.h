// Control holds the clock, the count of work and the request to stop, which all threads share.
// Incumbent keeps the best valid tour of one problem.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>

#include "core/problem.h"

// Work is counted in steps, each weighted by roughly the nanoseconds that it takes on one core.
using Work = std::int64_t;

class Control {
public:
    // `seconds` is infinite without a time limit. Without `useSpareTime`, the limit only cuts in.
    explicit Control(double seconds, bool useSpareTime = true)
        : limit_(seconds), useSpareTime_(useSpareTime) {}

    double elapsed() const { return std::chrono::duration<double>(Clock::now() - began_).count(); }
    double left() const { return limit_ - elapsed(); }

    // Whether the caller gave a time limit, and wants the time up to it used for a better tour.
    bool limited() const { return useSpareTime_ && std::isfinite(limit_); }

    void halt() { halted_ = true; }
    bool halted() const {
        return halted_.load(std::memory_order_relaxed) || (std::isfinite(limit_) && left() <= 0);
    }

    // Any thread may add to the count. Between stages, the sum is the same for any number of threads.
    void addWork(Work work) const { work_.fetch_add(work, std::memory_order_relaxed); }
    Work work() const { return work_; }

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point began_ = Clock::now();
    double limit_;
    bool useSpareTime_;
    std::atomic<bool> halted_{false};
    alignas(64) mutable std::atomic<Work> work_{
        0};  // on a cache line of its own, since halted_ is read often
};

class Incumbent {
public:
    using Listener = std::function<void(const Order&)>;

    explicit Incumbent(const Problem& problem, Listener onBetter = {})
        : problem_(problem), onBetter_(std::move(onBetter)) {}

    // Keeps the tour if it is valid and shorter. Only one thread at a time may call it.
    bool offer(const Order& order, Cost length) {
        assert(count(order) == problem_.size() || length >= length_);
        if (length >= length_ || !problem_.isValid(order)) return false;
        order_ = order;
        length_ = length;
        if (onBetter_) onBetter_(order_);
        return true;
    }
    bool offer(const Order& order) { return offer(order, problem_.length(order)); }

    const Order& order() const { return order_; }
    Cost length() const { return length_; }

private:
    const Problem& problem_;
    Listener onBetter_;
    Order order_;
    Cost length_ = kInfinite;
};
