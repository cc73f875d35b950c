// SymmetricPaths is the one table of paths of a symmetric problem, with what it refers to. The order search
// and the end search both read it, so each gains from the paths that the other has derived.
#pragma once

#include "paths/path_tables.h"
#include "paths/symmetric_clusters.h"

struct SymmetricPaths {
    // Where clusters are scattered, the best legs between them are often not among a stop's nearest few.
    static constexpr Neighbours::Shape kNeighbours = [] {
        Neighbours::Shape shape{};
        shape.own = 8;
        shape.foreign = 6;
        shape.quadrants = true;
        shape.mostForeign = 6;
        return shape;
    }();

    SymmetricPaths(const Problem& whole, Workers& workers, PathTables::Known known)
        : problem(whole), neighbours(whole, kNeighbours, workers), tables(clusters, known) {}
    SymmetricPaths(const SymmetricPaths&) = delete;

    const Problem& problem;
    const Neighbours neighbours;
    const SymmetricClusters clusters{problem, neighbours};
    PathTables tables;
};
