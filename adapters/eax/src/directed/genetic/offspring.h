// Edge assembly crossover for directed tours (Nagata and Soler 2012). An offspring is parent A with some arcs
// of parent B. That may leave several subtours, which are then merged.
#pragma once

#include "directed/stops/annealing.h"

namespace directed {

struct Individual {
    Individual() = default;
    explicit Individual(const Tour& tour);

    Sequence sequence;
    Order next, previous;
    Score score;
};

struct Arc {
    Stop from, to;
};

class Offspring {
public:
    explicit Offspring(const Context& context);

    // Splits the arcs in which the parents differ into AB-cycles, and returns how many there are.
    int mate(const Individual& a, const Individual& b, Random& random);

    // Takes B's arcs on one cycle. With `block`, also on smaller cycles that join the subtours that it makes.
    // False if the result would not gain `leastGain` in weight.
    bool make(int cycle, bool block, Cost leastGain, Random& random);

    const std::vector<Arc>& arcs() const { return arcs_; }  // those that A lacks
    Cost gain() const { return gain_; }
    Order order() const;

private:
    void reset();
    void link(Stop from, Stop to);
    void take(int cycle);
    void findSubtours();
    void growBlock(int cycle, Random& random);
    int subtourOf(Stop stop) const;
    int smallestSubtour() const;
    void merge(int subtour);
    bool hopeless(Cost leastGain, int merges) const;

    const Context context_;
    const Individual* a_ = nullptr;
    const Individual* b_ = nullptr;
    std::vector<Order> cycles_;  // for each AB-cycle, the stops whose arc out it changes

    Order next_, previous_;  // the offspring
    Order touched_;          // the stops whose arc out may differ from A's
    Order members_;          // of the subtour that is being merged
    std::vector<Arc> arcs_;
    Cost gain_ = 0;

    struct Subtour {
        int size;  // 0 once it is merged
        Stop member;
    };
    std::vector<int> cuts_;    // places in A, ascending
    std::vector<int> owners_;  // the subtour of the piece that ends at each cut
    std::vector<Subtour> subtours_;
    std::vector<char> marked_;
};

}  // namespace directed
