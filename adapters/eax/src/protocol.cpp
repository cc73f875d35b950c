#include "protocol.h"

#include "caller.h"

namespace {

enum WireMetric : std::int64_t { kGeo = static_cast<int>(Metric::Matrix) + 1, kGeom };

// The problem's sizes and options, as they lie in the input.
struct WireProblem {
    std::int64_t clusters, depth, metric, freeStop, ring, penalty;
    double radius;
};

// TSPLIB's GEO coordinates are DDD.MM, with its own value of pi.
double radians(double value, bool degreesAndMinutes) {
    if (!degreesAndMinutes) return M_PI * value / 180;
    const double degrees = std::trunc(value);
    return 3.141592 * (degrees + 5 * (value - degrees) / 3) / 180;
}

void putOnSphere(Problem& problem, bool geo) {
    problem.metric = Metric::Sphere;
    problem.radius = geo ? 6378.388 : 6378388.0;
    problem.rounding = 1;
    for (Site& site : problem.sites) {
        const double latitude = radians(site.point[0], geo), longitude = radians(site.point[1], geo);
        const double across = std::cos(latitude);
        site.point = {across * std::cos(longitude), across * std::sin(longitude), std::sin(latitude)};
    }
}

}  // namespace

Problem readSymmetricProblem(std::FILE* input, int stopCount) {
    const WireProblem wire = readItems<WireProblem>(input, 1)[0];
    const auto stops = static_cast<std::size_t>(stopCount);
    Problem problem;
    problem.metric = static_cast<Metric>(wire.metric);
    problem.radius = wire.radius;
    problem.freeStop = static_cast<Stop>(wire.freeStop);
    problem.clusters = static_cast<int>(wire.clusters);
    problem.ring = wire.ring;
    problem.penalty = wire.penalty;
    for (std::int32_t cluster : readItems<std::int32_t>(input, stops))
        problem.sites.push_back({{}, cluster, kNone});
    problem.depth = static_cast<int>(wire.depth);
    problem.ancestors = readItems<std::int32_t>(input, wire.clusters * wire.depth);
    if (problem.metric == Metric::Matrix) {
        problem.matrix = readItems<Cost>(input, stops * stops);
        return problem;
    }
    const auto points = readItems<Point>(input, stops);
    for (std::size_t stop = 0; stop < stops; ++stop) problem.sites[stop].point = points[stop];
    if (wire.metric >= kGeo) putOnSphere(problem, wire.metric == kGeo);
    return problem;
}
