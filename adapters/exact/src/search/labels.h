// The labels of one length in the dynamic program, with the test of dominance and the limit on their number.
#pragma once

#include "core/random.h"

struct Label {
    Fixed travelBound;  // on the travel and the rules of any tour that begins with this path
    Cost time;          // at which service begins at the last stop
    Cost cost;          // of its arcs and its lateness
    Cost lateCost;      // of its lateness alone
    Cost bound;         // on the objective of any tour that begins with it
    int last;
    int parent;  // its place among the labels that are one stop shorter
};

class Labels {
public:
    using Word = std::uint64_t;

    // A label's *state* is a set of bits, `words` long: the stops that it has visited, and the clauses kept.
    Labels(int words, int width) : words_(words), width_(width) { rebuild(); }

    int size() const { return sizeOf(labels_); }
    const Label& operator[](int at) const { return labels_[at]; }
    const Word* state(int at) const { return &states_[static_cast<std::size_t>(at) * words_]; }

    // No label that was dropped for lack of room had a lower bound than this.
    Cost leastDropped() const { return leastDropped_; }

    void add(const Label& label, const Word* state);
    // Removes the dominated labels, and keeps the `width` with the lowest bounds.
    void trim();

private:
    int& chainOf(const Word* state, int last);
    void rebuild();

    int words_, width_;
    std::vector<Label> labels_;
    std::vector<Word> states_;
    Flags dominated_;
    Ints chains_, next_;  // a hash table: the first label of each chain, and the one after each label
    Cost leastDropped_ = kLargestCost;
};
