// Every request begins with this header, whichever search it is for. ctsp2tsp_adapters/eax/header.py writes
// it.
#pragma once

#include <cstdio>

#include "core/settings.h"
#include "core/types.h"

struct RequestHeader {
    int stops = 0;
    Settings settings;
    Cost target = kNone;       // the search ends at this cost, without penalties; negative if there is none
    double seconds = 0;        // left when the header was written; infinite without a time limit
    bool useSpareTime = true;  // see Control
    int threads = 1;
    bool hasInitial = false;  // whether the request ends with a tour to start from
};

// Throws std::runtime_error if the input ends early or is of another version.
RequestHeader readRequestHeader(std::FILE* input);
