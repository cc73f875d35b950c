// Sweeps improves a large tour one window at a time, so that no flip or crossover is longer than a window.
// Each member cuts the windows in another way, and runs the given search in them.
#pragma once

#include "core/control.h"
#include "core/random.h"
#include "core/workers.h"

// Improves the incumbent of one window, which holds the window's present tour.
using WindowSearch = std::function<void(const Problem&, Incumbent&, Workers&, Random&)>;

struct Sweeps {
    const Problem& problem;
    Workers& workers;
    const Control& control;
    Incumbent& incumbent;

    // Over regions of about `size` stops, one after another; each search gets all threads.
    void overRegions(int size, Random& random, const WindowSearch& search) const;

    // Over one window of about `size` stops from all over the tour: the ends of a sample of its edges that
    // favours long ones. Mending those takes changes that no region holds.
    void overLongEdges(int size, Random& random, const WindowSearch& search) const;

    // As the two above, with `size` whole clusters in each window. No cluster gets fixed edges at both ends.
    void overClusters(int size, Random& random, const WindowSearch& search) const;
    void overLongJunctions(int size, Random& random, const WindowSearch& search) const;

    // As overRegions, but only over the clusters of more than `least` stops.
    void overLargeClusters(int least, int size, Random& random, const WindowSearch& search) const;

    // Over sub-paths of about `size` stops, side by side; each search gets one thread.
    void overPaths(int size, Random& random, const WindowSearch& search) const;

    // The same over the path through each cluster that is `wanted`. A path begins and ends with the stops
    // just outside its cluster, so the entry and the exit are free to change.
    using PathFilter = std::function<bool(const Order& path)>;
    void overEachCluster(const PathFilter& wanted, Random& random, const WindowSearch& search) const;

private:
    // Improves `order` between two places. Other threads may work on other places.
    void overPath(Order& order, Span places, Random random, const WindowSearch& search) const;

    void overRegionsOf(Order stops, int size, Random& random, const WindowSearch& search) const;
    void overMarkedClusters(const std::vector<char>& marked, Random& random,
                            const WindowSearch& search) const;

    // Over the one window of the stops that are marked, and clears the marks.
    void overMarked(std::vector<char>& marked, Random& random, const WindowSearch& search) const;
};
