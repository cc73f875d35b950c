// The entry point of the directed search. It reads one request from standard input, solves it and reports.
#pragma once

namespace directed {

[[noreturn]] void serve();

}  // namespace directed
