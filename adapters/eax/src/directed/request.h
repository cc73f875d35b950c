// Reads a routing problem, as ctsp2tsp_adapters/eax/directed.py writes it. The functions read what follows
// the shared header, and throw std::runtime_error if the input ends early. All stops are renumbered by the
// tree.
#pragma once

#include <cstdio>

#include "directed/large/subproblem.h"
#include "request_header.h"

namespace directed {

struct Request {
    Problem problem;  // not yet weighed
    Order initial;    // empty if there is none
};

Request readRequest(std::FILE* input, const RequestHeader& header);

struct PointRequest {
    std::unique_ptr<Tree> tree;
    Whole whole;    // its scores are the objective itself
    Order guide;    // it keeps the clusters, and may break any rule
    Order initial;  // it keeps all hard rules, and is empty if there is none
};

PointRequest readPointRequest(std::FILE* input, const RequestHeader& header);

}  // namespace directed
