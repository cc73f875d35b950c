// Junctions gives the costs between the ports of two clusters. A junction is the leg by which a tour passes
// from one cluster to the next. The tables of clusters that lie near each other are kept.
//
// Junctions join nodes. Where costs are symmetric, a node is a cluster. Where they are directed it is one
// side of a cluster, and the table from an entry side holds the legs that lead into it.
#pragma once

#include "paths/path_tables.h"

// A junction that is closed altogether, or that settles a dear rule, counts for no more than this either way.
constexpr Cost kDearestJunction = Cost{1} << 30;

class Junctions {
public:
    static constexpr int kMostKept = 2 * kLanes;  // from each node

    struct Table {
        const Lanes* cells;  // from the ports of one node to those of another
        Cost shared;         // by all of them, and left out of the cells
    };

    // `coarse` is not read until the first table is asked for.
    Junctions(const PathTables& paths, const Problem& coarse);
    Junctions(const Junctions&) = delete;

    // The problem whose stops are the nodes, and whose clusters are the groups above them. Its costs are
    // estimates, and like those of a PricedOrder they count twice.
    const Problem& coarse() const { return coarse_; }

    // Marks a table to be kept, if there is room. tabulate() then makes all that were marked.
    void keep(int from, int to);
    void tabulate(Workers& workers);

    Order keptFrom(int node) const;
    bool isFull(int node) const { return flat(kept_.data())[(node + 1) * kMostKept - 1] != kNone; }

    // The number of the kept table, or kNone.
    [[gnu::always_inline]] int find(int from, int to) const {
        const Lanes* kept = kept_.data() + from * kBlocks;
        Lanes place;
        place.fill(kMostKept);
        for (int block = 0; block < kBlocks; ++block) {
            const Lanes::Vector places = Lanes::Vector{0, 1, 2, 3, 4, 5, 6, 7} + block * kLanes;
            place.lowerTo(kept[block].of == to ? places : place.of);
        }
        const int least = place.least();
        return least == kMostKept ? kNone : from * kMostKept + least;
    }

    // `number` is that of find(). A table that is not kept lasts until this thread's next call.
    Table table(int from, int to, int number) const {
        return number == kNone ? farTable(from, to) : tables_[number];
    }

private:
    static constexpr int kBlocks = blocksFor(kMostKept);

    // A table that was not chosen to be kept. It is made only once, by the first thread that needs it.
    struct Far {
        enum State { Unused, Claimed, Ready };
        std::atomic<State> state{Unused};
        Cost shared = 0;
        std::vector<Lanes> cells;
    };

    int clusterOf(int node) const { return directed_ ? clusterOfSide(node) : node; }
    const Order& ports(int node) const { return paths_.ports(clusterOf(node)); }
    int blocksOf(int from, int to) const { return count(ports(from)) * blocksFor(count(ports(to))); }
    Table farTable(int from, int to) const;
    Cost fill(int from, int to, Lanes* cells) const;
    void fillFixed(int from, int to, Lanes* cells) const;

    const PathTables& paths_;
    const Problem& coarse_;
    const bool directed_;
    const int nodes_;
    std::vector<Lanes> kept_;    // kMostKept nodes for each node, filled up with kNone
    std::vector<Table> tables_;  // in the same places
    std::vector<Lanes> cells_;
    mutable std::vector<Far> far_;  // by node and cluster; empty if those are many
};
