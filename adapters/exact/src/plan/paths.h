// Describes the inside of one cluster, and enumerates the cheapest paths through a small one.
#pragma once

#include "core/effort.h"

// Stops are numbered from 0 here.
struct Interior {
    struct Arc {
        int to;
        Cost cost;
        double reduced;  // its reduced cost in the root LP
    };

    bool directed = false;
    Ints stops;                          // their numbers in the problem, in ascending order
    std::vector<std::vector<Arc>> arcs;  // from each; an edge is two arcs
    Flags mayEnter, mayLeave;

    int size() const { return sizeOf(stops); }
    bool mayRun(int first, int last) const {
        return mayEnter[first] && mayLeave[last] && (directed ? first != last : first < last);
    }
};

struct Path {
    Ints stops;
    Cost cost;
};

// One for each pair of ends that has any, by dynamic programming over the subsets.
std::vector<Path> cheapestPaths(const Interior& interior, Effort& effort);
