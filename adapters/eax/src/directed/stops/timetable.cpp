#include "directed/stops/timetable.h"

#include <utility>

namespace directed {

// Under hard windows the clock is set back to the end of a missed window.
Time Timetable::beginAfter(Stop from, Time time, Stop to) const {
    const Time arrival = time + windows_.travel[from][to];
    return std::max(windows_.hard() ? std::min(arrival, windows_.latest[to]) : arrival,
                    windows_.earliest[to]);
}

Time Timetable::deadlineBefore(Stop from, Time begin, Stop to, Time deadline) const {
    const Time own = std::max(windows_.latest[from], begin);
    return std::max(std::min(own, deadline - windows_.travel[from][to]), windows_.earliest[from]);
}

void Timetable::begin() { fill(0, windows_.latest[0]); }

void Timetable::begin(const Sequence& tour, int first, int last) {
    Time time = 0;
    for (int place = 0; place < first; ++place) time = beginAfter(tour.at(place), time, tour.at(place + 1));
    Time deadline = windows_.latest[0];
    for (int place = tour.size() - 1; place >= last; --place)
        deadline = deadlineBefore(tour.at(place), 0, tour.at(place + 1), deadline);
    fill(time, deadline);
}

void Timetable::fill(Time firstBegin, Time lastDeadline) {
    const int last = count(stops_) - 1;
    begins_.resize(stops_.size());
    deadlines_.resize(stops_.size());
    begins_[0] = firstBegin;
    for (int place = 0; place < last; ++place)
        begins_[place + 1] = beginAfter(stops_[place], begins_[place], stops_[place + 1]);
    deadlines_[last] = std::max<Time>(lastDeadline, 0);
    for (int place = last - 1; place > 0; --place)
        deadlines_[place] =
            deadlineBefore(stops_[place], begins_[place], stops_[place + 1], deadlines_[place + 1]);
}

Time Timetable::delay(Stop stop, int gap, double enough) const {
    const Stop from = stops_[gap];
    const Stop to = stops_[gap + 1];
    Time sum = windows_.lateness(stop, windows_.begin(from, begins_[gap], stop));
    Time time = beginAfter(from, begins_[gap], stop);
    const Time excess = std::max<Time>(time + windows_.travel[stop][to] - deadlines_[gap + 1], 0);
    const Time former = std::max<Time>(begins_[gap] + windows_.travel[from][to] - deadlines_[gap + 1], 0);
    const Time least = sum + excess - former;
    if (windows_.hard() || excess == 0 || static_cast<double>(least) >= enough) return least;

    // The delay carries on until waiting has absorbed it.
    for (int place = gap + 1; place < count(stops_) && static_cast<double>(sum) < enough; ++place) {
        time = windows_.begin(stop, time, stops_[place]);
        stop = stops_[place];
        if (time == begins_[place]) break;
        sum += windows_.lateness(stop, time) - windows_.lateness(stop, begins_[place]);
    }
    return std::max(sum, least);
}

// A change spreads in each direction only until a time comes out as it was.
void Timetable::inserted(int place) {
    begins_.insert(begins_.begin() + place, kNone);
    deadlines_.insert(deadlines_.begin() + place, kNone);
    assert(begins_.size() == stops_.size());
    int settled = place;
    for (; settled < count(stops_); ++settled) {
        const Time time = beginAfter(stops_[settled - 1], begins_[settled - 1], stops_[settled]);
        if (std::exchange(begins_[settled], time) == time) break;
    }
    const int lastChanged = windows_.hard() ? place : std::min(settled, count(stops_) - 1) - 1;
    for (int at = lastChanged; at > 0; --at) {
        const Time deadline = deadlineBefore(stops_[at], begins_[at], stops_[at + 1], deadlines_[at + 1]);
        if (std::exchange(deadlines_[at], deadline) == deadline && at < place) break;
    }
}

}  // namespace directed
