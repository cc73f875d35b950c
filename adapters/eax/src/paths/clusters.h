// Clusters is all that the tables of paths and the pricing of orders know about a problem: the stops of each
// cluster, and the costs without any penalty. The symmetric and the directed search each implement it.
#pragma once

#include <utility>

#include "core/problem.h"

class Clusters {
public:
    virtual ~Clusters() = default;

    // Whether a leg may cost something else the other way round.
    bool directed() const { return directed_; }

    int size() const { return count(spans_); }
    int stops() const { return count(clusterOf_); }
    Span span(int cluster) const { return spans_[cluster]; }
    int of(Stop stop) const { return clusterOf_[stop]; }

    // The clusters in the order of a tour that keeps them whole.
    Order orderOf(const Order& tour) const {
        Order order;
        Stop previous = tour.back();
        for (Stop stop : tour)
            if (of(std::exchange(previous, stop)) != of(stop)) order.push_back(of(stop));
        return order;
    }

    virtual Cost cost(Stop from, Stop to) const = 0;

    // Writes the cost from each of some stops of one cluster to each of some of any cluster, row by row.
    virtual void fill(const Order& from, const Order& to, Cost* costs) const = 0;

    // Whether every tour must use this edge.
    virtual bool isFixed(Stop a, Stop b) const = 0;

    // The stops of the same cluster that are worth going to next, the cheapest first. With `backwards`, those
    // that are worth coming from.
    virtual Order near(Stop stop, bool backwards) const = 0;

    // The cheapest leg from this stop to another cluster. With `backwards`, from another cluster to the stop.
    virtual Cost borderCost(Stop stop, bool backwards) const = 0;

protected:
    // Each stop lies in one of the spans.
    Clusters(std::vector<Span> spans, int stops, bool directed)
        : spans_(std::move(spans)), clusterOf_(stops), directed_(directed) {
        for (int cluster = 0; cluster < size(); ++cluster)
            std::fill(clusterOf_.begin() + span(cluster).first, clusterOf_.begin() + span(cluster).second,
                      cluster);
    }

private:
    std::vector<Span> spans_;
    std::vector<int> clusterOf_;
    bool directed_;
};
