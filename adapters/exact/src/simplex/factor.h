// The sparse LU factors of a basis. They solve linear systems with the basis and with its transpose, and
// follow each change of one column by the update of Forrest and Tomlin.
#pragma once

#include "core/types.h"

// A sparse matrix, as a list of its rows or of its columns. `close` ends the one that is being appended.
struct Sparse {
    struct Span {
        const Entry *first, *last;
        const Entry* begin() const { return first; }
        const Entry* end() const { return last; }
    };

    Ints starts{0};
    Entries entries;

    int size() const { return sizeOf(starts) - 1; }
    Span operator[](int at) const { return {entries.data() + starts[at], entries.data() + starts[at + 1]}; }
    void close() { starts.push_back(sizeOf(entries)); }
    void clear() {
        starts.resize(1);
        entries.clear();
    }
    void transposeInto(Sparse& other, int width) const;
};

class Factor {
public:
    // Vectors are indexed by row, and so are the basic variables: each has the place of its pivot's row.
    void solve(Reals& vector);
    void solveForUpdate(Reals& column, Reals& other);  // two at once, which is faster
    void solveTransposed(Reals& vector, bool forUpdate = false);

    // Replaces the column at `place`, after one solve of each kind for the update: the new column, and the
    // unit vector of the place. `pivot` is the solved column's value there.
    void update(int place, double pivot);

    int updates() const { return sizeOf(etaRows_); }
    int entries() const { return upperEntries_ + sizeOf(lower_.entries) + sizeOf(etas_.entries); }

private:
    friend class Elimination;
    using Pair = double __attribute__((vector_size(2 * sizeof(double))));

    Sparse lower_, etas_;                            // L by columns; the updates by rows
    Ints lowerRows_, etaRows_;                       // the pivot's row for each of those
    std::vector<Entries> upperRows_, upperColumns_;  // U without its diagonal
    Reals reciprocals_;                              // of the diagonal
    Ints order_;                                     // the places, in the order that makes U triangular
    int upperEntries_ = 0;
    std::vector<Pair> pairs_;
    Entries spike_, eta_;  // what the last solves left for the update
};
