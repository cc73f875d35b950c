// Logs a stage of the proof: why it begins, and when it ends, what it gained in what time.
#pragma once

#include <chrono>

#include "plan/incumbent.h"

// The stage lasts as long as this object. docs/exact.md explains each name.
class Stage {
public:
    Stage(Incumbent& best, std::string name, const std::string& reason);
    Stage(const Stage&) = delete;
    ~Stage();

    // Names what the stage has made, for one whose work is not to move the bound or the tour.
    void gained(std::string what) { gain_ = std::move(what); }

private:
    Incumbent& best_;
    const std::string name_;
    const std::string gapBefore_;
    const Cost lengthBefore_;
    const bool hadTour_;
    const std::chrono::steady_clock::time_point began_;
    std::string gain_;
};
