// Computes the LU factors of a basis by Gaussian elimination. It pivots on the rows and columns with a single
// entry first, and chooses the other pivots by Markowitz's rule with a threshold for stability.
#pragma once

#include "simplex/factor.h"

class Elimination {
public:
    // The last `rows` of `columns` are the slacks, each -1 in its row. `basis` is put in the order of the
    // pivots' rows; slacks take the place of columns that depend on the others.
    void run(const Sparse& columns, int rows, Ints& basis, Factor& factor);

private:
    void takeSingletons();
    void loadNucleus();
    bool choosePivot(int& row, int& column);
    void eliminate(int row, int column);
    void record(int row, int column, double pivot);
    void addToBucket(int column);
    double valueAt(int row, int column) const;

    // Here a column is a position in the basis as it was given.
    Factor* factor_ = nullptr;
    Sparse byColumn_, byRow_;
    Ints rowOf_, columnOf_;  // of the pivots; -1 while there is none
    Ints rowCounts_, columnCounts_, pending_, position_;
    std::vector<Ints> patterns_;  // the rows left in each column; the rows' values are in the factor's U
    std::vector<Ints> buckets_;   // columns by their count, some out of date
    int fewest_ = 0;              // no bucket below this holds anything
};
