// The time windows, and summaries of segments by which a move is priced in constant time (Vidal et al. 2013).
//
// There are two measures of being late. Lateness is the product's own: the clock is never set back, so one
// delay can make many stops late. Time warp sets the clock back to the end of each missed window. It is never
// more than the lateness, is zero only when that is, and can be worked out from summaries. So time warp
// guides the search, and lateness decides.
#pragma once

#include <optional>

#include "directed/model/clauses.h"
#include "directed/model/matrix.h"

namespace directed {

using Time = Cost;  // in ticks after the departure

// All that matters about the timing of some consecutive stops.
struct Segment {
    Stop first, last;
    Time duration;  // the least time from the first service to the last, with waiting
    Time warp;      // the least time warp
    Time earliest;  // a first service that begins sooner only adds waiting
    Time latest;    // one that begins later adds time warp
};

// The tour leaves stop 0 at time 0, and latest[0] is for its return.
struct Windows {
    Matrix travel;  // from the beginning of one service to the next arrival
    std::vector<Time> earliest;
    std::vector<Time> latest;  // negative for a stop that closed before the departure
    Cost price;                // of a tick of lateness, or kHard

    bool hard() const { return price == kHard; }

    // When service begins at `to`, if it began at `from` at the given time.
    Time begin(Stop from, Time time, Stop to) const {
        return std::max(time + travel[from][to], earliest[to]);
    }
    Time lateness(Stop stop, Time time) const { return std::max<Time>(time - latest[stop], 0); }

    // The lateness of a view of a tour, as in clauses.h. It gives up once the sum has reached `enough`.
    template <typename View>
    Time lateness(const View& tour, Time enough = kInfinite) const {
        Time time = 0;
        Time sum = 0;
        for (Stop place = 1, from = 0; place <= tour.size() && sum < enough; ++place) {
            const Stop to = tour.at(place);
            time = begin(from, time, to);
            sum += lateness(to, time);
            from = to;
        }
        return std::min(sum, kInfinite);
    }

    // What so much lateness adds to a score.
    Score charge(Time late) const { return hard() ? Score{0, 0, late} : Score{0, price * late}; }

    static Segment departure() { return {0, 0, 0, 0, 0, 0}; }
    Segment visit(Stop stop) const {
        const Time opens = earliest[stop];
        return {stop, stop, 0, lateness(stop, opens), opens, std::max(opens, latest[stop])};
    }

    Segment join(const Segment& a, const Segment& b) const {
        const Time leg = travel[a.last][b.first];
        const Time elapsed = a.duration - a.warp + leg;
        const Time wait = std::max<Time>(b.earliest - elapsed - a.latest, 0);
        const Time warp = std::max<Time>(a.earliest + elapsed - b.latest, 0);
        return {a.first,
                b.last,
                a.duration + leg + wait + b.duration,
                a.warp + warp + b.warp,
                std::max(b.earliest - elapsed, a.earliest) - wait,
                std::min(b.latest - elapsed, a.latest) + warp};
    }

    // For each stop, the soonest end of a window that opens after its own has closed. Under hard windows, no
    // stop that opens later than this can be the next.
    std::vector<Time> horizons() const;

    // Pairs of which the first closes before the second opens. All other such pairs follow from these.
    std::vector<std::pair<Stop, Stop>> impliedOrder() const;
};

}  // namespace directed
