#include "plan/incumbent.h"

#include <cstdio>

std::string percentOf(Cost part, Cost whole) {
    char text[32];
    std::snprintf(text, sizeof text, "%.3g%%",
                  100 * static_cast<double>(part) / static_cast<double>(std::max<Cost>(1, whole)));
    return text;
}

Incumbent::Incumbent(const Problem& problem, const Ints& tour, Printer print)
    : problem_(problem), print_(std::move(print)), length_(problem.objective(tour)) {
    // With no valid tour, a bound must reach the ceiling even if it falls short of the cutoff by a near tie.
    if (length_ == problem.ceiling) length_ += length_ / 1024;
}

void Incumbent::offer(const Ints& cycle, Cost) {
    const Ints tour = problem_.stopsOf(cycle);
    const Cost length = problem_.objective(tour);
    const std::lock_guard lock(mutex_);
    if (length >= std::min<Cost>(length_, problem_.ceiling)) return;
    length_ = length;
    std::string line = "@tour";
    for (int stop : tour) {
        line += ' ';
        line += std::to_string(problem_.original[stop]);
    }
    say(line + " .");
}

void Incumbent::prove(Cost bound) {
    const std::lock_guard lock(mutex_);
    bound = std::min({bound, cutoff(), problem_.ceiling});
    if (bound <= bound_) return;
    bound_ = bound;
    say("@bound " + std::to_string(bound) + " .");
}

std::string Incumbent::describeGap() const {
    if (bound_ == problem_.ceiling) return "a proof that no tour is valid";
    if (lacksTour()) return "no valid tour so far";
    const Cost length = length_;
    return "a gap of " + percentOf(length - bound_, length);
}

void Incumbent::log(const std::string& line) {
    const std::lock_guard lock(mutex_);
    say(line + ", " + describeGap());
}
