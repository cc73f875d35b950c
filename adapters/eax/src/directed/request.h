// Reads a routing problem, as ctsp2tsp_adapters/eax/directed.py writes it.
#pragma once

#include <cstdio>

#include "directed/model/problem.h"
#include "request_header.h"

namespace directed {

struct Request {
    Problem problem;  // not yet weighed
    Order initial;    // empty if there is none
};

// Reads what follows the header. Throws std::runtime_error if the input ends early.
Request readRequest(std::FILE* input, const RequestHeader& header);

}  // namespace directed
