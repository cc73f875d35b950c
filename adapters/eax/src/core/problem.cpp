#include "core/problem.h"

#include <utility>

namespace {

constexpr Cost kPenaltyInLargestCosts = 12;
constexpr int kMostTabulatedStops = 1200;  // beyond that, the table misses the cache too often
constexpr int kRowsPerStep = 64;

double centralAngle(double squaredChord) {
    const double chord = std::sqrt(squaredChord);
    if (chord > 0.02) return 2 * std::asin(std::min(1.0, chord / 2));
    return chord * (1 + squaredChord * (1.0 / 24 + squaredChord * (3.0 / 640)));  // the arcsine's series
}

Cost roundedUp(double length) {
    const Cost whole = static_cast<Cost>(length);
    return whole + (static_cast<double>(whole) < length);
}

template <typename EdgeValue>
Cost sumOverEdges(const Order& order, EdgeValue value) {
    Cost sum = 0;
    Stop previous = order.back();
    for (Stop stop : order) sum += value(std::exchange(previous, stop), stop);
    return sum;
}

}  // namespace

Cost Problem::otherCost(Stop a, Stop b) const {
    if (metric == Metric::Estimate) return estimate(a, b);
    if (metric == Metric::Sphere) return static_cast<Cost>(radius * centralAngle(squared(a, b)) + rounding);
    if (metric == Metric::Ceiling) return roundedUp(std::sqrt(squared(a, b)));
    if (metric == Metric::Att) return roundedUp(std::sqrt(squared(a, b) / 10));
    const Point &p = sites[a].point, &q = sites[b].point;
    const double x = std::abs(p[0] - q[0]), y = std::abs(p[1] - q[1]), z = std::abs(p[2] - q[2]);
    return static_cast<Cost>((metric == Metric::Manhattan ? x + y + z : std::max({x, y, z})) + 0.5);
}

int Problem::levelsCrossed(Stop a, Stop b) const {
    int levels = 0;
    while (group(a, levels) != group(b, levels)) ++levels;
    return levels;
}

// Gallops outwards from the stop, and then bisects.
Span Problem::spanOf(Stop stop, int level) const {
    const auto reach = [&](int direction) {
        const auto inside = [&](int steps) {
            const Stop other = stop + direction * steps;
            return other >= 0 && other < size() && group(other, level) == group(stop, level);
        };
        int known = 0, step = 1;
        for (; inside(known + step); step *= 2) known += step;
        for (; step > 0; step /= 2) known += inside(known + step) ? step : 0;
        return known;
    };
    return {stop - reach(-1), stop + reach(1) + 1};
}

Cost Problem::length(const Order& order) const {
    return sumOverEdges(order, [&](Stop a, Stop b) { return cost(a, b); });
}

Cost Problem::baseLength(const Order& order) const {
    return sumOverEdges(order, [&](Stop a, Stop b) { return baseCost(a, b); });
}

int Problem::crossings(const Order& order) const {
    const auto crosses = [&](Stop a, Stop b) { return cluster(a) != cluster(b) && sites[a].partner != b; };
    return static_cast<int>(sumOverEdges(order, crosses));
}

bool Problem::isValid(const Order& order) const {
    std::vector<char> entered(static_cast<std::size_t>(clusters) * (depth + 1), false);
    Cost partnered = 0;  // the ends of fixed edges, less two for each such edge that the tour uses
    const Cost faults = sumOverEdges(order, [&](Stop a, Stop b) {
        partnered += (sites[b].partner != kNone) - 2 * (sites[a].partner == b);
        for (int level = 0; group(a, level) != group(b, level); ++level)
            if (std::exchange(entered[static_cast<std::size_t>(level) * clusters + group(b, level)], true))
                return true;
        return ring && sites[a].partner != b && shares(a, b) > 1;
    });
    return faults == 0 && partnered == 0;
}

void Problem::hardenPenalty() {
    assert(!table);
    Cost largest = 0;
    if (metric == Metric::Matrix) {
        largest = *std::max_element(matrix.begin(), matrix.end());
    } else {
        const Stop centre = freeStop == 0 ? 1 : 0;
        for (Stop stop = 0; stop < size(); ++stop) largest = std::max(largest, 2 * baseCost(centre, stop));
    }
    penalty = std::max(penalty, kPenaltyInLargestCosts * (largest + 1));
}

void Problem::tabulate(Workers& workers) {
    if (size() > kMostTabulatedStops) return;
    tableWidth = sites.size();
    table.reset(new Cost[tableWidth * tableWidth]);
    workers.forEach((size() + kRowsPerStep - 1) / kRowsPerStep, [&](int step, int) {
        for (Stop a = step * kRowsPerStep; a < std::min(size(), (step + 1) * kRowsPerStep); ++a)
            for (Stop b = 0; b < size(); ++b) table[a * tableWidth + b] = computedCost(a, b);
    });
}

// A problem without stops, which measures and penalises edges as this one does.
Problem Problem::withSameRules() const {
    Problem empty;
    empty.metric = metric;
    empty.radius = radius;
    empty.rounding = rounding;
    empty.ring = ring;
    empty.penalty = penalty;
    empty.depth = depth;
    return empty;
}

Problem Problem::restrictedTo(const std::vector<Stop>& stops) const {
    assert(metric != Metric::Estimate);
    Problem part = withSameRules();
    part.clusters = ring ? clusters : 0;
    part.sites.reserve(stops.size());
    if (metric == Metric::Matrix) part.matrix.reserve(stops.size() * stops.size());
    std::vector<std::int32_t> labels(depth, kNone);
    for (Stop stop : stops) {
        if (stop == freeStop) part.freeStop = part.size();
        const int crossed = part.sites.empty() ? depth + 1 : levelsCrossed(stops[part.size() - 1], stop);
        if (crossed > 0 && !ring) {
            ++part.clusters;
            for (int level = 1; level < crossed; ++level) ++labels[level - 1];
            part.ancestors.insert(part.ancestors.end(), labels.begin(), labels.end());
        }
        part.sites.push_back({sites[stop].point, ring ? cluster(stop) : part.clusters - 1, kNone});
        if (metric == Metric::Matrix)
            for (Stop other : stops) part.matrix.push_back(baseCost(stop, other));
    }
    return part;
}

Problem Problem::coarsened(const std::vector<Stop>& standIns) const {
    Problem coarse = restrictedTo(standIns);
    coarse.depth = std::max(depth - 1, 0);
    coarse.clusters = 0;
    coarse.ancestors.clear();
    if (freeStop != kNone)
        coarse.freeStop = spanOf(freeStop) == Span{freeStop, freeStop + 1} ? cluster(freeStop) : kNone;
    for (int index = 0; index < coarse.size(); ++index) {
        const Stop stop = standIns[index];
        coarse.sites[index].cluster = group(stop, 1);
        if (group(stop, 1) < coarse.clusters) continue;
        ++coarse.clusters;
        for (int level = 2; level <= depth; ++level) coarse.ancestors.push_back(group(stop, level));
    }
    for (const Site& site : sites)
        if (site.partner != kNone) coarse.sites[site.cluster].partner = cluster(site.partner);
    return coarse;
}

Problem Problem::estimatedBy(std::function<Cost(Stop, Stop)> costs) const {
    Problem estimated = withSameRules();
    estimated.sites = sites;
    estimated.freeStop = freeStop;
    estimated.clusters = clusters;
    estimated.ancestors = ancestors;
    estimated.metric = Metric::Estimate;
    estimated.estimate = std::move(costs);
    return estimated;
}
