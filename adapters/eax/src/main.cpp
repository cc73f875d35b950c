// The program reads one request from standard input, and reports as caller.h describes.
// With the argument "directed" the request is a routing problem with a table of costs, and with "points" one
// with coordinates. Without an argument it is a symmetric TSP with +M.
#include <cstdlib>
#include <string_view>

#include "caller.h"
#include "directed/serve.h"
#include "symmetric.h"

int main(int words, char** arguments) {
    blockStopSignals();
    try {
        const std::string_view kind = words > 1 ? arguments[1] : "";
        if (kind == "directed") directed::serve();
        if (kind == "points") directed::serveOnPoints();
        serveSymmetric();
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        std::_Exit(EXIT_FAILURE);
    }
}
