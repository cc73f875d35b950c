// This header gives the end search its former names, for the callers that still use them.
#pragma once

#include "ends/end_search.h"

using Assembly = EndSearch;

inline bool suitsAssembly(const Problem& problem) { return suitsEndSearch(problem); }
