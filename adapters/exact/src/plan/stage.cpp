#include "plan/stage.h"

#include <cstdio>

Stage::Stage(Incumbent& best, std::string name, const std::string& reason)
    : best_(best),
      name_(std::move(name)),
      boundBefore_(best.bound()),
      lengthBefore_(best.length()),
      began_(std::chrono::steady_clock::now()) {
    best_.say("stage " + name_ + ": " + reason);
}

Stage::~Stage() {
    if (gain_.empty())
        gain_ = std::to_string(best_.bound() - boundBefore_) + " on the bound and " +
                std::to_string(lengthBefore_ - best_.length()) + " on the tour";
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - began_;
    char seconds[32];
    std::snprintf(seconds, sizeof seconds, "%.3f", taken.count());
    best_.say("stage " + name_ + ": gained " + gain_ + ", in " + seconds + " s");
}
