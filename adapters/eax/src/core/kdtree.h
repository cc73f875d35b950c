// KdTree finds the stops that are nearest to a given one in a straight line, among those that pass a filter.
#pragma once

#include "core/problem.h"

// The nearest few stops seen so far, nearest first.
class Nearest {
public:
    static constexpr int kMost = 16;

    explicit Nearest(int wanted) : wanted_(wanted) { assert(wanted <= kMost); }

    // The squared distance that a stop must beat to be added.
    double reach() const { return size_ < wanted_ ? HUGE_VAL : squares_[size_ - 1]; }
    const Stop* begin() const { return stops_.data(); }
    const Stop* end() const { return stops_.data() + size_; }

    void add(Stop stop, double square) {
        int place = size_ < wanted_ ? size_++ : size_ - 1;
        for (; place > 0 && squares_[place - 1] > square; --place) {
            squares_[place] = squares_[place - 1];
            stops_[place] = stops_[place - 1];
        }
        squares_[place] = square;
        stops_[place] = stop;
    }

private:
    int wanted_;
    int size_ = 0;
    std::array<Stop, kMost> stops_{};
    std::array<double, kMost> squares_{};
};

class KdTree {
public:
    // The bounds of some stops, and the lowest and highest of their clusters.
    struct Box {
        Point low, high;
        int firstCluster, lastCluster;
    };

    explicit KdTree(const Problem& problem) : problem_(problem) {}

    // Adds a tree over these stops and returns its root.
    int plant(const Stop* first, const Stop* last);

    // `admits` gets boxes, also of single stops, and says whether they may hold a wanted stop.
    template <typename Filter>
    Nearest search(int root, Stop from, int wanted, Filter admits) const {
        Nearest nearest(wanted);
        if (wanted > 0) descend(root, from, admits, nearest);
        return nearest;
    }

private:
    struct Node {
        Box box;
        int first, last;  // its stops in stops_
        int second;       // its second child, or kNone in a leaf; the first child is the next node
    };

    int grow(int first, int last);

    // The squared distance from the point to the node's box.
    double gap(int node, const Point& point) const {
        const Box& box = nodes_[node].box;
        double square = 0;
        for (int axis = 0; axis < 3; ++axis) {
            const double outside = std::max({box.low[axis] - point[axis], point[axis] - box.high[axis], 0.0});
            square += outside * outside;
        }
        return square;
    }

    template <typename Filter>
    void descend(int index, Stop from, Filter& admits, Nearest& nearest) const {
        const Node& node = nodes_[index];
        if (!admits(node.box)) return;
        if (node.second == kNone) {
            for (int place = node.first; place < node.last; ++place) {
                const Stop stop = stops_[place];
                const Site& site = problem_.sites[stop];
                const double square = problem_.squared(from, stop);
                if (square < nearest.reach() && stop != from && stop != problem_.freeStop &&
                    admits(Box{site.point, site.point, site.cluster, site.cluster}))
                    nearest.add(stop, square);
            }
            return;
        }
        const Point& point = problem_.sites[from].point;
        std::pair<double, int> near{gap(index + 1, point), index + 1};
        std::pair<double, int> far{gap(node.second, point), node.second};
        if (far.first < near.first) std::swap(near, far);
        if (near.first < nearest.reach()) descend(near.second, from, admits, nearest);
        if (far.first < nearest.reach()) descend(far.second, from, admits, nearest);
    }

    const Problem& problem_;
    std::vector<Stop> stops_;  // arranged so that each node's stops are adjacent
    std::vector<Node> nodes_;
};

// The box around these stops.
KdTree::Box boundsOf(const Problem& problem, const Stop* first, const Stop* last);

// The axes from the one in which the box is widest to the narrowest.
std::array<int, 3> axesByWidth(const KdTree::Box& box);
