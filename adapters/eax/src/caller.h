// The program's dealings with the process that started it: reading the request, reporting tours and stopping.
//
// The program prints "best VALUE" for each better tour, and "tour STOP ... ." now and then, so that little is
// lost if it is killed. The lines of the StageLog stand between them. Last come the best tour and "end
// REASON". ctsp2tsp_adapters/eax/replies.py reads that.
#pragma once

#include <condition_variable>
#include <cstdio>
#include <mutex>
#include <stdexcept>

#include "core/control.h"
#include "core/stage_log.h"

// Call before any thread starts.
void blockStopSignals();

// From now on SIGTERM and SIGINT halt the search. The end of standard input means that the caller has died,
// and ends the program.
void watchCaller(Control& control);

// Reads so many items as they lie in memory.
template <typename Item>
std::vector<Item> readItems(std::FILE* input, std::size_t size) {
    std::vector<Item> items(size);
    if (size > 0 && std::fread(items.data(), sizeof(Item), size, input) != size)
        throw std::runtime_error("the input ends early");
    return items;
}

// Reporter prints the progress and the result. It must live until finish(), and any thread may call it.
class Reporter {
public:
    // `target` is negative if there is none.
    Reporter(Control& control, Cost target);

    // The tour is in the caller's numbering. Halts the search at the target.
    void better(Cost value, Order tour);

    // Shows a tour that breaks some rule, for want of one that keeps them all. It has no value to report.
    void nearest(Order tour);

    // The log of the outermost search. It learns each cost from better().
    StageLog& stages() { return stages_; }

    // Ends the program. `proven`: no tour is better than the last one.
    [[noreturn]] void finish(bool proven);

private:
    [[noreturn]] void printNowAndThen();
    void printTour();

    Control& control_;
    const Cost target_;
    StageLog stages_;
    std::mutex mutex_;
    std::condition_variable news_;
    Order unprinted_;
    bool atTarget_ = false;
};
