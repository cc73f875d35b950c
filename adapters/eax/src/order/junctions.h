// Junctions gives the costs between the ports of two clusters. A junction is the edge by which a tour passes
// from one cluster to the next. The tables of clusters that lie near each other are kept.
#pragma once

#include "order/path_tables.h"

class Junctions {
public:
    struct Table {
        const Lanes* cells;  // from the ports of one cluster to those of another
        Cost shared;         // by all of them, and left out of the cells
    };

    // `tour` is valid; the junctions that it uses are among those kept.
    Junctions(const Problem& problem, const Neighbours& neighbours, const PathTables& paths,
              const Order& tour, Workers& workers);
    Junctions(const Junctions&) = delete;

    // One stop for each cluster, and one level less. Its costs are estimates, and like those of a PricedOrder
    // they count twice.
    const Problem& coarse() const { return coarse_; }
    Neighbours candidates() const;

    // The cost in coarse(), without any penalty.
    Cost guess(int from, int to) const;

    // The number of the kept table, or kNone.
    [[gnu::always_inline]] int find(int from, int to) const {
        const Lanes* near = near_.data() + from * kBlocks;
        Lanes place;
        place.fill(kMostNear);
        for (int block = 0; block < kBlocks; ++block) {
            const Lanes::Vector places = Lanes::Vector{0, 1, 2, 3, 4, 5, 6, 7} + block * kLanes;
            place.lowerTo(near[block].of == to ? places : place.of);
        }
        const int least = place.least();
        return least == kMostNear ? kNone : from * kMostNear + least;
    }

    // `number` is that of find(). A table that is not kept lasts until this thread's next call.
    Table table(int from, int to, int number) const {
        if (number == kNone) return farTable(from, to);
        return {cells_.data() + kept_[number].first, kept_[number].shared};
    }

private:
    static constexpr int kBlocks = 2, kMostNear = kBlocks * kLanes;

    struct Kept {
        int first;  // in cells_
        Cost shared;
    };

    // A table that is not kept, but is made only once, by the first thread that needs it.
    struct Far {
        enum State { Unused, Claimed, Ready };
        std::atomic<State> state{Unused};
        Cost shared = 0;
        std::vector<Lanes> cells;
    };

    Table farTable(int from, int to) const;
    Cost fill(int from, int to, Lanes* cells) const;
    Cost estimate(int from, int to, Table table) const;
    void add(int from, int to);
    void prepareLeaving(int cluster, const Neighbours& neighbours);
    void choose(const Neighbours& neighbours, const Order& tour, Workers& workers);
    void tabulate(int cluster);
    void prepareGuesses(int cluster);

    const Problem& problem_;
    const PathTables& paths_;
    Problem centres_, coarse_;
    std::vector<std::vector<Lanes>> leaving_;  // of each cluster: what each exit costs, whatever came before
    std::vector<Lanes> near_;                  // kMostNear for each cluster; kNone fills up
    std::vector<Kept> kept_;                   // in the same places
    std::vector<Cost> estimates_;              // likewise
    std::vector<Cost> excess_;  // each cluster's mean share in an estimate, beyond the cost between centres
    std::vector<Lanes> cells_;
    mutable std::vector<Far> far_;  // by pair of clusters; empty if those are many
};
