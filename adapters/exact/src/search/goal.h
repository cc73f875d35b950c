// The interface between a search and its caller. The search asks it for the cost to beat, and tells it of
// better tours and bounds. Any thread may call it.
#pragma once

#include <string>

#include "core/types.h"

class Goal {
public:
    virtual ~Goal() = default;

    // Only tours that cost less are of interest.
    virtual Cost cutoff() const = 0;
    // `cycle` has every node in turn; `cost` is that of its columns.
    virtual void offer(const Ints& cycle, Cost cost) = 0;
    // No tour costs less than both this and the cutoff.
    virtual void prove(Cost) {}
    virtual void log(const std::string&) {}
    // Whether no valid tour is known yet.
    virtual bool lacksTour() const { return false; }
};
