// Keeps the best tour and the best bound so far, and prints each improvement for the caller.
#pragma once

#include <atomic>
#include <functional>
#include <mutex>

#include "core/problem.h"
#include "search/goal.h"

// Takes one line of output. See main.cpp for the lines that the caller reads.
using Printer = std::function<void(const std::string&)>;

std::string percentOf(Cost part, Cost whole);

class Incumbent : public Goal {
public:
    Incumbent(const Problem& problem, const Ints& tour, Printer print);

    Cost cutoff() const override { return std::min<Cost>(length_, horizon_); }
    void offer(const Ints& cycle, Cost cost) override;
    void prove(Cost bound) override;
    void log(const std::string& line) override;
    bool lacksTour() const override { return length_ >= problem_.ceiling; }

    // Prints a line as it is, whereas `log` adds the gap.
    void say(const std::string& line) const { print_(line); }

    // The gap in words, for the log. The costs here are scaled, so they would mean nothing to a reader.
    std::string describeGap() const;

    Cost length() const { return length_; }
    Cost bound() const { return bound_; }
    // From now on only tours under this are sought, and no more can be proven.
    void setHorizon(Cost horizon) { horizon_ = horizon; }

private:
    const Problem& problem_;
    const Printer print_;
    std::mutex mutex_;
    std::atomic<Cost> length_;
    std::atomic<Cost> bound_{0};
    Cost horizon_ = kLargestCost;
};
