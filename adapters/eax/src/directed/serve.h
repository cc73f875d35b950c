// The entry points of the directed search. Each reads one request from standard input, solves it and reports.
#pragma once

namespace directed {

// The request has a table of costs.
[[noreturn]] void serve();

// The request has coordinates and a guide tour.
[[noreturn]] void serveOnPoints();

}  // namespace directed
