// Problem holds the stops, clusters and costs of a symmetric instance. An edge between clusters pays a
// penalty M on top of its base cost, which is added on the fly. So a short tour keeps each cluster in one
// piece.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <memory>

#include "core/workers.h"

enum class Metric { Euclidean, Ceiling, Att, Manhattan, Maximum, Sphere, Matrix, Estimate };

using Point = std::array<double, 3>;

struct Site {
    Point point{};
    std::int32_t cluster = 0;
    Stop partner = kNone;  // the other end of an edge that every tour must use
};

using Span = std::pair<Stop, Stop>;  // a first stop, and one past the last

struct Problem {
    std::vector<Site> sites;
    Metric metric = Metric::Euclidean;
    std::vector<Cost> matrix;  // row by row, for Metric::Matrix
    double radius = 0;         // of the sphere; its points are unit vectors
    double rounding = 0.5;     // added to a length on the sphere before it is cut to a whole number
    Stop freeStop = kNone;     // at cost 0 from every stop
    int clusters = 1;          // labels are below this; a part of a larger problem may not use them all
    bool ring = false;         // clusters must follow their labels
    Cost penalty = 0;          // M
    int depth = 0;             // how many levels lie above the clusters
    std::vector<std::int32_t> ancestors;       // for each cluster its group at each of them, innermost first
    std::function<Cost(Stop, Stop)> estimate;  // for Metric::Estimate
    std::unique_ptr<Cost[]> table{};           // of cost(), row by row, after tabulate()
    std::size_t tableWidth = 0;

    int size() const { return count(sites); }
    int cluster(Stop stop) const { return sites[stop].cluster; }

    // Level 0 is that of the clusters. Above `depth`, all stops are one group.
    int group(Stop stop, int level) const {
        if (level == 0) return cluster(stop);
        return level > depth ? 0 : ancestors[static_cast<std::size_t>(cluster(stop)) * depth + level - 1];
    }

    // The stops of this one's group. They must have adjacent numbers, as they do in every search.
    Span spanOf(Stop stop, int level = 0) const;

    // The sum of `measure` over the sizes of the clusters. Their stops must have adjacent numbers.
    template <typename Measure>
    double sumOverSizes(Measure measure) const {
        double sum = 0;
        for (Span span{0, 0}; span.second < size();) {
            span = spanOf(span.second);
            sum += measure(span.second - span.first);
        }
        return sum;
    }

    // The share of all stops that lie in clusters of more than so many.
    double shareInClustersOver(int stops) const {
        return sumOverSizes([&](int held) { return held > stops ? held : 0; }) / size();
    }

    // The cost without the penalty.
    [[gnu::always_inline]] Cost baseCost(Stop a, Stop b) const {
        if (a == freeStop || b == freeStop) return 0;
        if (metric == Metric::Euclidean) return static_cast<Cost>(std::sqrt(squared(a, b)) + 0.5);
        if (metric == Metric::Matrix) return matrix[static_cast<std::size_t>(a) * sites.size() + b];
        return otherCost(a, b);
    }

    // How many times the edge pays the penalty.
    int shares(Stop a, Stop b) const {
        const int apart = std::abs(cluster(a) - cluster(b));
        if (depth > 0 && apart != 0) return levelsCrossed(a, b);
        return (apart != 0) + (ring && apart > 1 && apart < clusters - 1);
    }

    // The cost with the penalty. A fixed edge is so cheap that no search drops it.
    [[gnu::always_inline]] Cost cost(Stop a, Stop b) const {
        return table ? table[static_cast<std::size_t>(a) * tableWidth + b] : computedCost(a, b);
    }

    [[gnu::always_inline]] Cost computedCost(Stop a, Stop b) const {
        if (sites[a].partner == b) return -2 * penalty;
        return baseCost(a, b) + shares(a, b) * penalty;
    }

    // The squared distance in a straight line.
    double squared(Stop a, Stop b) const {
        const Point &p = sites[a].point, &q = sites[b].point;
        const double x = p[0] - q[0], y = p[1] - q[1], z = p[2] - q[2];
        return x * x + y * y + z * z;
    }

    Cost length(const Order& order) const;
    Cost baseLength(const Order& order) const;
    int crossings(const Order& order) const;  // edges between clusters that are not fixed

    // Whether each group is in one piece, the ring is kept, and every fixed edge is used.
    bool isValid(const Order& order) const;

    // Raises the penalty until no exchange of a few edges gains by splitting a cluster. That changes no
    // valid tour's rank, and lets the search ignore a penalty that was chosen too small.
    void hardenPenalty();

    // Speeds cost() up by a tenth if the stops are few. Nothing may change afterwards.
    void tabulate(Workers& workers);

    // The problem on these stops, numbered in this order, without partners. Each group's stops are adjacent
    // in the list. Unless there is a ring, the groups are numbered afresh in that order too.
    Problem restrictedTo(const std::vector<Stop>& stops) const;

    // The problem whose stops are the clusters, each at one of its stops, and whose clusters are the groups
    // above.
    Problem coarsened(const std::vector<Stop>& standIns) const;

    // The same stops, groups and fixed edges with other costs.
    Problem estimatedBy(std::function<Cost(Stop, Stop)> costs) const;

private:
    Problem withSameRules() const;
    Cost otherCost(Stop a, Stop b) const;
    int levelsCrossed(Stop a, Stop b) const;
};
