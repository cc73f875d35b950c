#include "core/renumber.h"

#include <numeric>
#include <utility>

#include "core/kdtree.h"

namespace {

constexpr std::uint32_t kSide = 1u << 24;

std::uint64_t hilbertIndex(std::uint32_t x, std::uint32_t y) {
    std::uint64_t index = 0;
    for (std::uint32_t half = kSide / 2; half > 0; half /= 2) {
        const bool right = x & half, upper = y & half;
        index = 4 * index + (right ? 3 - upper : upper);
        if (!upper) {
            if (right) {
                x = ~x;
                y = ~y;
            }
            std::swap(x, y);
        }
    }
    return index;
}

// Gathers each group of this level at the place of its first stop. A ring keeps its order.
Order gathered(const Problem& problem, const Order& order, int level) {
    std::vector<int> sizes(problem.clusters), places(problem.clusters, kNone);
    for (Stop stop : order) ++sizes[problem.group(stop, level)];
    if (problem.ring) std::exclusive_scan(sizes.begin(), sizes.end(), places.begin(), 0);
    Order result(order.size());
    int taken = 0;
    for (Stop stop : order) {
        const int group = problem.group(stop, level);
        if (places[group] == kNone) places[group] = std::exchange(taken, taken + sizes[group]);
        result[places[group]++] = stop;
    }
    return result;
}

}  // namespace

Order curveOrder(const Problem& problem) {
    Order order = identityOrder(problem.size());
    const KdTree::Box box = boundsOf(problem, order.data(), order.data() + order.size());
    const auto axes = axesByWidth(box);
    const double width = std::max(box.high[axes[0]] - box.low[axes[0]], 1e-200);

    std::vector<std::pair<std::uint64_t, Stop>> ranked;
    ranked.reserve(order.size());
    for (Stop stop : order) {
        const auto cell = [&](int axis) {
            return static_cast<std::uint32_t>((problem.sites[stop].point[axis] - box.low[axis]) / width *
                                              (kSide - 1));
        };
        ranked.emplace_back(hilbertIndex(cell(axes[0]), cell(axes[1])), stop);
    }
    std::sort(ranked.begin(), ranked.end());
    for (int place = 0; place < count(order); ++place) order[place] = ranked[place].second;
    for (int level = 0; level <= problem.depth; ++level) order = gathered(problem, order, level);
    return order;
}
