// Scheduler decides which stage of a search runs next, from what each has gained so far.
//
// Every stage gets a first turn, in the order in which they were added. From then on the stages share the
// work in proportion to what they have lately gained for it. None falls below a least share, since a method
// that has failed may gain again on another tour. The search ends when no stage wants another turn.
//
// Work is counted by Control, and the clock is never read. So a seed gives the same tour on any threads.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/control.h"
#include "core/stage_log.h"

// What one stage has done so far.
struct Progress {
    int turns = 0;
    Work work = 0;
    int fruitlessTurns = 0;  // since any stage last improved the tour
    Work fruitlessWork = 0;  // in those turns
};

struct Stage {
    std::string name;                                // of the function that does its work
    std::string why;                                 // it applies to this problem, for the log
    std::function<bool(const Progress&)> wantsTurn;  // it is asked again after every turn of any stage
    std::function<void(const Progress&)> takeTurn;

    // Whether it goes before the others whenever it wants a turn. That suits a cheap stage that finishes the
    // tours of a dear one.
    bool comesFirst = false;
};

// For a stage that rests after so many turns without a gain, until another stage improves the tour.
std::function<bool(const Progress&)> untilFruitless(int turns);

class Scheduler {
public:
    // Of the work that the stage with the best rate of gain gets.
    static constexpr double kLeastShare = 0.125;

    // `cost` gives the cost of the best tour. Only its differences matter.
    Scheduler(const Control& control, StageLog& log, std::function<Cost()> cost)
        : control_(control), log_(log), cost_(std::move(cost)) {}

    void add(Stage stage);

    // Hands out turns until no stage wants one, or the search is halted.
    void run();

private:
    struct Entry {
        Stage stage;
        Progress progress;
        double recentGain = 0;  // each earlier turn counts half as much as the one after it
        double recentWork = 0;  // likewise
        double charged = 0;     // the work of each turn, divided by the stage's share after it

        double rate() const { return recentGain / std::max(recentWork, 1.0); }
    };

    Entry* next();
    void giveTurn(Entry& entry);
    double shareOf(const Entry& entry) const;

    const Control& control_;
    StageLog& log_;
    std::function<Cost()> cost_;
    std::vector<Entry> entries_;
};
