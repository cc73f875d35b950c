// The program reads one request from standard input, and reports as caller.h describes.
// With the argument "directed" the request is a routing problem, and else a symmetric TSP with +M.
#include <cstdlib>

#include "caller.h"
#include "directed/serve.h"
#include "symmetric.h"

int main(int arguments, char**) {
    blockStopSignals();
    try {
        if (arguments > 1) directed::serve();
        serveSymmetric();
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        std::_Exit(EXIT_FAILURE);
    }
}
