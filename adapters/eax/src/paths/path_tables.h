// PathTables holds the ports of each cluster, which are the stops at which a tour may enter or leave it, and
// the length of the best known path through the cluster between any two of them.
//
// A cluster has two sides, one towards each of its neighbours in a tour. Those of cluster c have the numbers
// 2c and 2c + 1. Where costs are directed, a tour enters by the even side and leaves by the odd one.
#pragma once

#include <optional>

#include "paths/exact_paths.h"
#include "paths/known_paths.h"

// The best orders of some problems need ends far down the list, but tables grow with the square of the ports.
// So a cluster gets the most only with Known::All, which is for problems whose tables all fit.
constexpr int kUsualPorts = 40;
constexpr int kMostPorts = 80;
constexpr int kMostExploredStops = 256;  // A larger cluster usually keeps the path that it has.

constexpr int entrySide(int cluster) { return 2 * cluster; }
constexpr int exitSide(int cluster) { return 2 * cluster + 1; }
constexpr int clusterOfSide(int side) { return side >> 1; }
constexpr int oppositeSide(int side) { return side ^ 1; }
constexpr bool isEntrySide(int side) { return (side & 1) == 0; }

class PathTables {
public:
    // Which clusters have KnownPaths. The tables need them only where a cluster is too large for exact paths,
    // and can do without them above kMostExploredStops.
    enum class Known { Middling, All };

    // There are several clusters, and no fixed edge lies inside one.
    explicit PathTables(const Clusters& clusters, Known known = Known::Middling);

    // Takes note of the tour's paths, as far as it keeps the clusters whole.
    void offer(const Order& tour);

    // Makes the tables, which include the paths of this valid tour. They are incomplete if `control` halts.
    void update(const Order& tour, Workers& workers, const Control& control);

    const Clusters& clusters() const { return clusters_; }
    int size() const { return clusters_.size(); }
    KnownPaths& known(int cluster) { return tables_[cluster].known.value(); }
    const Order& ports(int cluster) const { return tables_[cluster].ports; }

    // The lengths, less the shortest. A row is a port on the opposite side, and a column one on this side.
    const Lanes* towards(int side) const {
        const Table& table = tables_[clusterOfSide(side)];
        return (isEntrySide(side) && clusters_.directed() ? table.backwards : table.forwards).data();
    }

    // A cost in the unit of the tables.
    Cost scaled(Cost cost) const { return (cost + (Cost{1} << shift_ >> 1)) >> shift_; }

    // Appends the path between two ports.
    void append(int cluster, int entry, int exit, ExactPaths& scratch, Order& order) const;

private:
    struct Table {
        Stop first = 0;
        int stops = 0;
        Order ports;
        std::vector<Lanes> forwards;   // by entry and exit
        std::vector<Lanes> backwards;  // by exit and entry, if costs are directed
        Order present;                 // the path in the tour of the last update
        bool presentIsBest = false;    // between its ends
        std::optional<KnownPaths> known;

        // Whether the lengths come from `known`.
        bool isSearched() const { return known && stops > kMostExactStops; }
    };

    template <typename Visitor>
    void forEachWholeCluster(const Order& tour, Visitor visit) const;
    void chooseUnit(const Order& tour);
    void pose(const Table& table, ExactPaths& exact) const;
    void clear(Table& table) const;
    void enter(Table& table, int entry, int exit, Cost32 length) const;
    void tabulateExactly(Table& table, ExactPaths& exact) const;
    void tabulateKnown(Table& table) const;

    const Clusters& clusters_;
    const int mostPorts_;
    std::vector<Table> tables_;
    int shift_ = 0;  // The unit of the tables is 2 to this power.
};
