#include "core/kdtree.h"

namespace {
constexpr int kLeafStops = 10;
}

KdTree::Box boundsOf(const Problem& problem, const Stop* first, const Stop* last) {
    assert(first < last);
    const Site& any = problem.sites[*first];
    KdTree::Box box{any.point, any.point, any.cluster, any.cluster};
    for (; first != last; ++first) {
        const Site& site = problem.sites[*first];
        for (int axis = 0; axis < 3; ++axis) {
            box.low[axis] = std::min(box.low[axis], site.point[axis]);
            box.high[axis] = std::max(box.high[axis], site.point[axis]);
        }
        box.firstCluster = std::min(box.firstCluster, site.cluster);
        box.lastCluster = std::max(box.lastCluster, site.cluster);
    }
    return box;
}

std::array<int, 3> axesByWidth(const KdTree::Box& box) {
    std::array<int, 3> axes{0, 1, 2};
    std::sort(axes.begin(), axes.end(), [&](int a, int b) {
        return std::pair(box.low[a] - box.high[a], a) < std::pair(box.low[b] - box.high[b], b);
    });
    return axes;
}

int KdTree::plant(const Stop* first, const Stop* last) {
    const int begin = count(stops_);
    stops_.insert(stops_.end(), first, last);
    return grow(begin, count(stops_));
}

int KdTree::grow(int first, int last) {
    const int index = count(nodes_);
    Stop* stops = stops_.data();
    nodes_.push_back({boundsOf(problem_, stops + first, stops + last), first, last, kNone});
    if (last - first > kLeafStops) {
        const int axis = axesByWidth(nodes_[index].box)[0];
        const int middle = (first + last) / 2;
        std::nth_element(stops + first, stops + middle, stops + last, [&](Stop a, Stop b) {
            return problem_.sites[a].point[axis] < problem_.sites[b].point[axis];
        });
        grow(first, middle);
        const int second = grow(middle, last);
        nodes_[index].second = second;
    }
    return index;
}
