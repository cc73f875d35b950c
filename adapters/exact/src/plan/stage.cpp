#include "plan/stage.h"

#include <cstdio>

Stage::Stage(Incumbent& best, std::string name, const std::string& reason)
    : best_(best),
      name_(std::move(name)),
      gapBefore_(best.describeGap()),
      lengthBefore_(best.length()),
      hadTour_(!best.lacksTour()),
      began_(std::chrono::steady_clock::now()) {
    best_.say("stage " + name_ + ": " + reason);
}

Stage::~Stage() {
    if (gain_.empty()) {
        const std::string gap = best_.describeGap();
        gain_ = gap == gapBefore_ ? "nothing that shows, with " + gap : gap + " in place of " + gapBefore_;
        if (hadTour_ && best_.length() < lengthBefore_)
            gain_ += ", and a tour " + percentOf(lengthBefore_ - best_.length(), lengthBefore_) + " better";
    }
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - began_;
    char seconds[32];
    std::snprintf(seconds, sizeof seconds, "%.3f", taken.count());
    best_.say("stage " + name_ + ": gained " + gain_ + ", in " + seconds + " s");
}
