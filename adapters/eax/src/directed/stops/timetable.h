// The times of a tour into which stops are being inserted. It tells how much later each insertion would make
// the tour: in time warp under hard windows, and in lateness where that has a price.
#pragma once

#include "directed/model/sequence.h"
#include "directed/model/windows.h"

namespace directed {

class Timetable {
public:
    // `stops` is the list that insertion works on.
    Timetable(const Windows& windows, const Order& stops) : windows_(windows), stops_(stops) {}

    // The list is the whole tour, or the part of `tour` from the place `first` to the place `last`.
    void begin();
    void begin(const Sequence& tour, int first, int last);

    // What the stop would add in the gap after this place. It may give up once that has reached `enough`.
    Time delay(Stop stop, int gap, double enough) const;

    // Call this when a stop has been inserted at the place.
    void inserted(int place);

private:
    void fill(Time firstBegin, Time lastDeadline);
    Time beginAfter(Stop from, Time time, Stop to) const;
    Time deadlineBefore(Stop from, Time begin, Stop to, Time deadline) const;

    const Windows& windows_;
    const Order& stops_;
    std::vector<Time> begins_;     // of the service at each place
    std::vector<Time> deadlines_;  // the latest arrival at each place that makes no stop later than it is
};

}  // namespace directed
