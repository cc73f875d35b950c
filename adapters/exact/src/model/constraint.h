// A row of the LP. It is stated by sets of nodes and not by coefficients, so it also applies to the columns
// that are not yet in the LP.
#pragma once

#include <memory>

#include "core/node_set.h"
#include "core/random.h"

constexpr int kNoLimit = 1 << 30;

// What a row counts for each of its sets. The *skeleton* of a tour has one edge for each path through a
// closed cluster, from end to end.
enum class Count {
    kCrossings,          // edges that leave the set, those along enumerated paths included
    kSkeletonCrossings,  // edges of the skeleton that leave it
    kInside,             // edges of the skeleton with both ends in it
};

struct Term {
    int column, factor;
};

// The counts over all sets, plus the terms, lie between the two limits.
struct Constraint {
    Count count = Count::kInside;
    std::vector<NodeSet> sets;
    std::vector<Term> terms;  // for the columns that are not edges
    int lower = -kNoLimit;
    int upper = kNoLimit;
    bool isComb = false;   // the sets are a handle and its teeth, or a handle alone for a subtour cut
    bool byStops = false;  // it is a comb whose sets keep the two nodes of each stop together

    static Constraint over(Count count, NodeSet set) {
        Constraint sum;
        sum.count = count;
        sum.sets.push_back(std::move(set));
        return sum;
    }

    static Constraint of(std::vector<Term> terms) {
        Constraint sum;
        sum.terms = std::move(terms);
        return sum;
    }

    // The same sum with other limits.
    Constraint between(int least, int most) const {
        assert(least <= most);
        Constraint limited = *this;
        limited.lower = least;
        limited.upper = most;
        return limited;
    }

    // The hash ignores the limits.
    std::uint64_t hash() const {
        std::uint64_t sum = static_cast<int>(count);
        for (const NodeSet& set : sets) {
            std::uint64_t part = 0;
            for (int limit : set.limits) part = hashCombine(part, limit);
            sum += part;
        }
        for (const Term& term : terms) sum += hashCombine(term.column, term.factor);
        return sum;
    }
};

using Cut = std::shared_ptr<const Constraint>;
using Cuts = std::vector<Cut>;

inline Cut shared(Constraint constraint) { return std::make_shared<const Constraint>(std::move(constraint)); }
