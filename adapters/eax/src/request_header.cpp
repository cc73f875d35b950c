#include "request_header.h"

#include "caller.h"

namespace {

constexpr std::int64_t kProtocolVersion = 4;

// The header as it lies in the input.
struct WireHeader {
    std::int64_t version, stops, target, seed, threads, method, population, offspring, hasInitial,
        useSpareTime;
    double effort, seconds;
};

}  // namespace

RequestHeader readRequestHeader(std::FILE* input) {
    const WireHeader wire = readItems<WireHeader>(input, 1)[0];
    if (wire.version != kProtocolVersion)
        throw std::runtime_error("the program and its adapter are of different versions");
    RequestHeader header;
    header.stops = static_cast<int>(wire.stops);
    header.settings.method = static_cast<Method>(wire.method);
    header.settings.seed = static_cast<std::uint64_t>(wire.seed);
    header.settings.population = static_cast<int>(wire.population);
    header.settings.offspring = static_cast<int>(wire.offspring);
    header.settings.effort = wire.effort;
    header.target = wire.target;
    header.seconds = wire.seconds;
    header.useSpareTime = wire.useSpareTime != 0;
    header.threads = static_cast<int>(wire.threads);
    header.hasInitial = wire.hasInitial != 0;
    return header;
}
