// A graph whose vertices can be merged, for the searches for subtours and blossoms. Each of its vertices
// stands for a set of the support graph's vertices.
#pragma once

#include "cuts/support.h"

class Shrinking {
public:
    explicit Shrinking(Graph edges);
    // Each unit is one vertex, so that a tour visits them all.
    explicit Shrinking(const Support& support);

    int size() const { return sizeOf(graph); }
    bool alive(int vertex) const { return names_[vertex] == vertex; }
    int current(int vertex);
    double boundary(int vertex) const;
    double between(int a, int b) const;

    // Returns the one of the two that remains.
    int merge(int a, int b);
    void mergeAll(const Ints& vertices);

    Graph graph;
    std::vector<Ints> members;

private:
    Ints names_;
};
