// Turns constraints, which are stated by sets of nodes, into sparse rows over the columns of an LP.
// A *slot* is the position of a column in the LP.
#pragma once

#include <array>

#include "model/model.h"

// A row as the LP holds it: the constraint less multiples of equations, chosen to leave few entries.
struct SparseRow {
    Entries entries;    // by slot
    Entries multiples;  // by the equation's row
};

class Coefficients {
public:
    explicit Coefficients(const Model& model) : model_(model) {}

    // `columns` has the column in each slot. What follows concerns only the slots from `first` on.
    void cover(const Ints& columns, int first);

    // The rows of the nodes and then of the closed clusters.
    int equations() const { return model_.nodes() + sizeOf(model_.closed); }
    const Entries& equation(int row) const { return equations_[row]; }

    SparseRow rowOf(const Constraint& constraint);
    // Appends the entries for the covered slots to a row that `rowOf` made before.
    void extend(SparseRow& row, const Constraint& constraint);

private:
    struct Edge {
        int other, slot;
    };

    void add(int slot, int amount);
    void accumulate(const Constraint& constraint);
    void count(const NodeSet& set, Count kind);
    void subtract(int row, int multiple);
    int bestMultiple(int row) const;
    void drainInto(Entries& entries);

    const Model& model_;
    std::vector<Entries> equations_;
    std::vector<std::vector<Edge>> edges_;         // at each node, but for enumerated paths
    std::vector<std::vector<Edge>> ends_;          // the enumerated paths, from end to end
    std::vector<std::vector<Edge>> steps_;         // and edge by edge
    std::vector<std::array<int, 3>> equationsOf_;  // for each slot; -1 for none
    Ints extraSlots_;

    Ints sums_, touched_, insideCounts_;
    Flags isTouched_, inside_, queued_;
};
