// Messages runs min-sum belief propagation on a relaxation of the order: every unit takes one path, one leg
// in and one leg out, but the legs may form several cycles.
//
// Each unit tells each of its legs what taking that leg would cost it, beyond its best choice without it. The
// belief of a leg is its own cost and what both of its units tell it, and is negative if the leg should be
// taken. Reinforcement feeds the beliefs back into the costs, until all units agree.
#pragma once

#include <memory>

#include "core/random.h"
#include "paths/path_tables.h"

namespace directed {

// A leg between two units, whose ports are counted within each.
struct Leg {
    int from, exit, to, entry;
    Cost32 cost;
};

// For each side, what using each of its ports costs the unit. These play the part of dual values.
using PortPrices = std::vector<std::vector<float>>;

class Messages {
public:
    // The first messages are `prices`.
    Messages(const PathTables& paths, const std::vector<Leg>& legs, const PortPrices& prices);

    // Raises the cost of each leg by a random amount of up to `most`.
    void addNoise(float most, Random& random);

    // Lets each unit speak once. The cost of each leg grows by `reinforcement` times its belief.
    void sweep(float reinforcement);

    // Adds the present prices, times `weight`, to `sums`.
    void addPrices(float weight, PortPrices& sums) const;

    float belief(int leg) const;
    int legs() const { return count(exitEnds_); }

private:
    // One end of a leg.
    struct End {
        float cost;
        float heard;  // from the unit at the other end
        int port;
        int twin;  // the other end
    };

    // What a side costs its unit: by each port, and with the best and the second best of its legs.
    struct Outlook {
        float ports[kMostPorts];
        float best, second;
        int bestEnd;
    };

    // With `anyPort`, a port of the opposite side that has no leg counts as if it had the dearest one.
    Outlook outlookOf(int side, bool anyPort) const;
    void speak(int side, float reinforcement);

    const PathTables& paths_;
    std::shared_ptr<const std::vector<std::vector<float>>>
        lengths_;                // PathTables::towards of each side, row by row
    std::vector<End> ends_;      // side by side
    std::vector<int> firsts_;    // the first end of each side
    std::vector<int> exitEnds_;  // by leg
};

}  // namespace directed
