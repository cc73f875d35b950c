// StageLog tells the user which stages of a search run, why, and what each gains. `-v` shows its lines:
//
//     stage NAME: why it was chosen
//     stage NAME: gained 0.312%, in 0.041 s (CPU 0.080 s)
//
// NAME is that of the function that does the stage's work, and the docs list it.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <string>

#include "core/types.h"

class StageLog {
public:
    using Printer = std::function<void(const std::string& line)>;

    // A stage is shown this many times. Its later turns are added up, and shown by flush().
    static constexpr int kMostTurnsShown = 12;

    // Without a printer the log is silent, as it is for a search inside another.
    explicit StageLog(Printer print = {}) : print_(std::move(print)) {}

    // Notes the cost of a better tour, without penalties. Any thread may call it.
    void noteCost(Cost cost) { cost_ = cost; }

    // Calls `work` as the stage `name`. Only the thread that runs the plan may call it.
    void run(const std::string& name, const std::string& why, const std::function<void()>& work);

    // Shows the turns that were held back.
    void flush();

private:
    // What some turns of one stage have gained and taken.
    struct Tally {
        int turns = 0;
        double percent = 0;
        double seconds = 0;
        double cpuSeconds = 0;
    };

    static std::string gainOf(const Tally& tally);
    static std::string timeOf(const Tally& tally);

    Printer print_;
    std::atomic<Cost> cost_{kInfinite};  // of the best tour; infinite until there is one
    std::map<std::string, int> turns_;
    std::map<std::string, Tally> heldBack_;
};
