// PathTables holds the ports of each cluster, which are the stops at which a tour may enter or leave it, and
// the length of the best known path through the cluster between any two of them.
#pragma once

#include <optional>

#include "ends/known_paths.h"
#include "order/exact_paths.h"

constexpr int kMostPorts = 40;
constexpr int kMostExploredStops = 256;  // a larger cluster keeps the path that it has

class PathTables {
public:
    // The problem has several clusters, and no fixed edge inside one.
    PathTables(const Problem& problem, const Neighbours& neighbours);

    // Takes note of the tour's paths, as far as it keeps the clusters whole.
    void offer(const Order& tour);

    // Makes the tables, which include the paths of this valid tour. They are incomplete if `control` halts.
    void update(const Order& tour, Workers& workers, const Control& control);

    int clusters() const { return count(clusters_); }
    const std::vector<Stop>& ports(int cluster) const { return clusters_[cluster].ports; }

    // By entry and exit, less the shortest.
    const std::vector<Lanes>& table(int cluster) const { return clusters_[cluster].table; }

    // In the unit of the tables.
    Cost scaled(Cost cost) const { return (cost + (Cost{1} << shift_ >> 1)) >> shift_; }

    // Appends the path between two ports.
    void append(int cluster, int entry, int exit, ExactPaths& scratch, Order& order) const;

private:
    struct Cluster {
        Span span;
        std::vector<Stop> ports;
        std::vector<Lanes> table;
        Order present;                    // the path in the tour of the last update
        bool presentIsBest = false;       // between its ends
        std::optional<KnownPaths> paths;  // of a cluster that is neither small nor very large

        int size() const { return span.second - span.first; }
    };

    template <typename Visitor>
    void forEachRun(const Order& tour, Visitor visit) const;
    void pose(const Cluster& cluster, ExactPaths& exact) const;
    void tabulateExactly(Cluster& cluster, ExactPaths& exact) const;
    void tabulateKnown(Cluster& cluster) const;

    const Problem& problem_;
    std::vector<Cluster> clusters_;
    int shift_ = 0;
};
