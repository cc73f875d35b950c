// Estimates gives the symmetric order search a fixed cost for each pair of clusters, and chooses the
// junctions whose tables are kept. The estimates only pick the moves that are then priced.
#pragma once

#include "core/neighbours.h"
#include "order/junctions.h"

class Estimates {
public:
    // The junctions of `order` are among those kept.
    Estimates(const Problem& problem, const Neighbours& neighbours, const PathTables& paths,
              const Order& order, Workers& workers);
    Estimates(const Estimates&) = delete;

    const Junctions& junctions() const { return junctions_; }

    // The clusters that are worth joining to each.
    Neighbours candidates() const;

private:
    Cost guess(int from, int to) const;
    Cost estimate(Junctions::Table table, int from, int to) const;
    void prepareLeaving(int cluster, const Neighbours& neighbours);
    void choose(const Neighbours& neighbours, const Order& order, Workers& workers);
    void prepareGuesses(int cluster);

    const Problem& problem_;
    const PathTables& paths_;
    Problem centres_;  // one central stop of each cluster
    Problem coarse_;   // the same, with the estimates as costs
    Junctions junctions_;
    std::vector<std::vector<Lanes>> leaving_;  // of each cluster: what each exit costs, whatever came before
    std::vector<Cost> estimates_;              // of the kept junctions, by number
    std::vector<Cost> excess_;  // each cluster's mean share in an estimate, beyond the cost between centres
};
