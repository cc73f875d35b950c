#include "plan/headway.h"

#include <cmath>

namespace {

// This much work is always allowed. It is about enough for the subtour bound.
constexpr double kLeastWork = 5e7;
constexpr double kLeastWorkPerStop = 6e5;
constexpr double kReviewGrowth = 1.1;
constexpr double kLegsWithoutTour = 2;  // the gap that is assumed while no tour is known

}  // namespace

Headway::Headway(const Incumbent& best, int stops, std::int64_t budget, double spareSeconds)
    : best_(best),
      stops_(stops),
      budget_(static_cast<double>(budget)),
      spareSeconds_(spareSeconds),
      began_(std::chrono::steady_clock::now()) {}

std::int64_t Headway::operator()(std::int64_t spent) {
    const double work = static_cast<double>(spent);
    readings_.push_back({work, static_cast<double>(best_.length() - best_.bound())});
    const bool goesOn =
        work < patience() || closesBy(budget_) || (spareSeconds_ > 0 && closesBy(workInSpareTime()));
    if (!goesOn) throw Exhausted{};
    return static_cast<std::int64_t>(work * kReviewGrowth);
}

// The work that the gap deserves even while it stands still. The tree grows steeply with the number of
// average legs that fit into the gap.
double Headway::patience() const {
    const double legs = best_.lacksTour() ? kLegsWithoutTour
                                          : readings_.back().gap * stops_ /
                                                std::max(1.0, static_cast<double>(best_.length()));
    return std::max(kLeastWork + kLeastWorkPerStop * stops_, budget_ / (1 + 2 * legs * legs));
}

// Assumes that each doubling of the work closes as much of the gap as the last one did.
bool Headway::closesBy(double work) const {
    const Reading& now = readings_.back();
    const auto before = std::find_if(readings_.rbegin(), readings_.rend(),
                                     [&](Reading reading) { return 2 * reading.work <= now.work; });
    if (before == readings_.rend() || work <= now.work) return false;
    return now.gap <= (before->gap - now.gap) * std::log2(work / now.work);
}

double Headway::workInSpareTime() const {
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - began_;
    return readings_.back().work * spareSeconds_ / taken.count();
}
