// AbCycles splits the edges in which two parents differ into AB-cycles, whose edges come from parent A and
// parent B in turn. Where there is a choice, it is made at random.
#pragma once

#include "core/random.h"
#include "genetic/individual.h"

class AbCycles {
public:
    explicit AbCycles(int stops) : unused_(stops), visits_(stops, {kNone, kNone}), differingStops_(stops) {}

    // Stops once there are `enough` cycles.
    void trace(const Individual& a, const Individual& b, int enough, Random& random);

    int size() const { return count(starts_) - 1; }

    // How many edges of A the cycles hold.
    int differing() const { return count(ofA_); }

    // A cycle has as many edges of A as of B.
    int edgesIn(int cycle) const { return starts_[cycle + 1] - starts_[cycle]; }
    const Edge* edgesOfA(int cycle) const { return ofA_.data() + starts_[cycle]; }
    const Edge* edgesOfB(int cycle) const { return ofB_.data() + starts_[cycle]; }

private:
    void walkFrom(Stop start, int enough, Random& random);
    void cutCycle(int from);

    std::vector<std::array<Links, 2>> unused_;  // each stop's edges of A and of B that no walk has taken
    std::vector<std::array<int, 2>> visits_;    // where the walk holds each stop, at an even and an odd index
    std::vector<Stop> differingStops_;
    std::vector<Stop> walk_;  // leaves even indices by A and odd ones by B
    std::vector<Edge> ofA_, ofB_;
    std::vector<int> starts_;  // of each cycle in ofA_ and ofB_
};
