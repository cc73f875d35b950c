// Reads the problem and the options, as ctsp2tsp_adapters/eax/directed.py writes them.
#pragma once

#include <cstdio>

#include "directed/plan/search.h"

namespace directed {

struct Request {
    Problem problem;  // not yet weighed
    Options options;
    Order initial;   // empty if there is none
    Cost target;     // negative if there is none
    double seconds;  // infinite without a time limit
    int threads;
};

// Throws std::runtime_error if the input ends early or is of another version.
Request readRequest(std::FILE* input);

}  // namespace directed
