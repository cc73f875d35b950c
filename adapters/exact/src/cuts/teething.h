// Builds a comb around a given handle. It chooses the teeth from among the edges and the other known sets
// whose boundary is about 3 or less.
#pragma once

#include <optional>

#include "cuts/support.h"

class Teething {
public:
    Teething(const Support& support, const std::vector<VertexSet>& sets);

    // A comb with less slack than `most`, which has yet to be checked.
    std::optional<Comb> combAround(const VertexSet& handle, double most) const;

    int size() const { return sizeOf(teeth_); }

private:
    struct Tooth {
        VertexSet set;
        double gain;  // 3 less its boundary
        int size;
        double bulk;  // grows slowly with the size
    };

    const Support& support_;
    std::vector<Tooth> teeth_;       // best first
    std::vector<Ints> teethByEdge_;  // those that hold both ends of each edge, best first
    Ints firstEdges_;                // of each vertex
};
