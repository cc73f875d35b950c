#include "core/stage_log.h"

#include <chrono>
#include <cstdio>
#include <ctime>

void StageLog::run(const std::string& name, const std::string& why, const std::function<void()>& work) {
    if (!print_) return work();
    const bool shown = ++turns_[name] <= kMostTurnsShown;
    if (shown) print_("stage " + name + ": " + why);

    const Cost before = cost_;
    const auto began = std::chrono::steady_clock::now();
    const std::clock_t cpuBegan = std::clock();
    work();
    const Cost after = cost_;

    Tally single;
    Tally& tally = shown ? single : heldBack_[name];
    ++tally.turns;
    if (before != kInfinite && before > 0)
        tally.percent += 100 * static_cast<double>(before - after) / static_cast<double>(before);
    tally.seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    tally.cpuSeconds += static_cast<double>(std::clock() - cpuBegan) / CLOCKS_PER_SEC;
    if (!shown) return;
    const bool first = before == kInfinite && after != kInfinite;
    print_("stage " + name + ": gained " + (first ? "the first tour" : gainOf(tally)) + timeOf(tally));
}

void StageLog::flush() {
    for (const auto& [name, tally] : heldBack_)
        print_("stage " + name + ": gained " + gainOf(tally) + timeOf(tally) + ", over " +
               std::to_string(tally.turns) + " more turns");
    heldBack_.clear();
}

std::string StageLog::gainOf(const Tally& tally) {
    if (tally.percent == 0) return "nothing";
    char text[32];
    std::snprintf(text, sizeof text, "%.3g%%", tally.percent);
    return text;
}

std::string StageLog::timeOf(const Tally& tally) {
    char text[80];
    std::snprintf(text, sizeof text, ", in %.3f s (CPU %.3f s)", tally.seconds, tally.cpuSeconds);
    return text;
}
