#include "core/neighbours.h"

#include "core/kdtree.h"

namespace {

constexpr int kForeignPerLevel = 4;
constexpr int kStopsPerStep = 64;

template <typename Item>
bool contains(const std::vector<Item>& items, Item item) {
    return std::find(items.begin(), items.end(), item) != items.end();
}

// How many places each list needs for the free stop and a partner.
int specialsIn(const Problem& problem) {
    const auto isFixed = [](const Site& site) { return site.partner != kNone; };
    return (problem.freeStop != kNone) + std::any_of(problem.sites.begin(), problem.sites.end(), isFixed);
}

// Answers "the nearest of these stops" from k-d trees, or from the matrix.
class Finder {
public:
    Finder(const Problem& problem, Neighbours::Shape shape)
        : problem_(problem), shape_(shape), tree_(problem) {
        if (problem.metric == Metric::Matrix) return;
        const Order stops = identityOrder(problem.size());
        axes_ = axesByWidth(boundsOf(problem, stops.data(), stops.data() + stops.size()));
        const bool clustersOnly = shape.foreign == 0 || problem.ring || problem.clusters == 1;
        roots_.assign(clustersOnly ? 1 : problem.depth + 2, std::vector<int>(problem.clusters, kNone));
        for (int level = 0; level < count(roots_); ++level) {
            for (Span span{0, 0}; span.second < problem.size();) {
                span = problem.spanOf(span.second, level);
                roots_[level][problem.group(span.first, level)] =
                    tree_.plant(stops.data() + span.first, stops.data() + span.second);
            }
        }
    }

    void collect(Stop stop, std::vector<Stop>& found) const {
        found.clear();
        addOwn(stop, found);
        if (shape_.foreign > 0 && problem_.clusters > 1) {
            const int most =
                count(found) + std::min(shape_.mostForeign, shape_.own + shape_.foreign - count(found));
            if (problem_.ring) addAlongRing(stop, most, found);
            if (!problem_.ring) addForeign(stop, 0, most, found);
            for (int level = 1; level <= problem_.depth; ++level)
                addForeign(stop, level, count(found) + kForeignPerLevel, found);
        }
        for (Stop special : {problem_.freeStop, problem_.sites[stop].partner})
            if (special != kNone && special != stop && !contains(found, special)) found.push_back(special);
    }

private:
    static void add(const Nearest& nearest, int most, std::vector<Stop>& found) {
        for (Stop stop : nearest)
            if (count(found) < most && !contains(found, stop)) found.push_back(stop);
    }

    template <typename Wanted>
    Nearest scanRow(Stop from, int most, Wanted wanted) const {
        Nearest nearest(most);
        for (int step = 1; step < problem_.size() && most > 0; ++step) {
            // Each row starts at its own stop, so that ties do not all point at the first few stops.
            const Stop stop = from + step - (from + step < problem_.size() ? 0 : problem_.size());
            const double cost = static_cast<double>(problem_.baseCost(from, stop));
            if (cost < nearest.reach() && wanted(problem_.cluster(stop))) nearest.add(stop, cost);
        }
        return nearest;
    }

    template <typename Filter>
    Nearest inCluster(Stop from, int cluster, int most, Filter admits) const {
        if (problem_.metric == Metric::Matrix)
            return scanRow(from, most, [&](int other) { return other == cluster; });
        const int root = roots_[0][cluster];
        return root == kNone ? Nearest(0) : tree_.search(root, from, most, admits);
    }

    Nearest inCluster(Stop from, int cluster, int most) const {
        return inCluster(from, cluster, most, [](const KdTree::Box&) { return true; });
    }

    // The clusters of this stop's group: the first and the last.
    std::pair<int, int> clustersOf(Stop stop, int level) const {
        const auto [first, end] = level == 0 ? Span{stop, stop + 1} : problem_.spanOf(stop, level);
        return {problem_.cluster(first), problem_.cluster(end - 1)};
    }

    // The nearest stops in other groups under the same parent. `seen` holds ranges of clusters to pass over.
    Nearest inSiblings(Stop from, int level, const std::vector<std::pair<int, int>>& seen, int most) const {
        const auto unseen = [&](int first, int last) {
            return std::none_of(seen.begin(), seen.end(),
                                [&](auto range) { return range.first <= first && last <= range.second; });
        };
        if (problem_.metric != Metric::Matrix)
            return tree_.search(
                roots_[level + 1][problem_.group(from, level + 1)], from, most,
                [&](const KdTree::Box& box) { return unseen(box.firstCluster, box.lastCluster); });
        const auto parent = clustersOf(from, level + 1);
        return scanRow(from, most, [&](int cluster) {
            return parent.first <= cluster && cluster <= parent.second && unseen(cluster, cluster);
        });
    }

    void addOwn(Stop stop, std::vector<Stop>& found) const {
        const int cluster = problem_.cluster(stop);
        const int x = axes_[0], y = axes_[1];
        const Point& at = problem_.sites[stop].point;
        for (int quadrant = 0; quadrant < 4 && shape_.quadrants && problem_.metric != Metric::Matrix;
             ++quadrant) {
            const auto reaches = [&](const KdTree::Box& box) {
                if (quadrant == 0) return box.high[x] > at[x] && box.high[y] >= at[y];
                if (quadrant == 1) return box.low[x] <= at[x] && box.high[y] > at[y];
                if (quadrant == 2) return box.low[x] < at[x] && box.low[y] <= at[y];
                return box.high[x] >= at[x] && box.low[y] < at[y];
            };
            add(inCluster(stop, cluster, 1, reaches), shape_.own, found);
        }
        add(inCluster(stop, cluster, shape_.own), shape_.own, found);
    }

    void addAlongRing(Stop stop, int most, std::vector<Stop>& found) const {
        const int room = most - count(found);
        for (int step : {1, problem_.clusters - 1})
            add(inCluster(stop, (problem_.cluster(stop) + step) % problem_.clusters, room / 2), most, found);
    }

    // The nearest few, then the nearest of one further group after another.
    void addForeign(Stop stop, int level, int most, std::vector<Stop>& found) const {
        const int room = most - count(found);
        std::vector seen{clustersOf(stop, level)};
        const Nearest nearest = inSiblings(stop, level, seen, room);
        int before = count(found);
        add(nearest, most - room / 2, found);
        while (before < count(found) && count(found) < most) {
            for (; before < count(found); ++before)
                if (const auto range = clustersOf(found[before], level); !contains(seen, range))
                    seen.push_back(range);
            add(inSiblings(stop, level, seen, 1), most, found);
        }
        add(nearest, most, found);
    }

    const Problem& problem_;
    Neighbours::Shape shape_;
    KdTree tree_;
    std::vector<std::vector<int>> roots_;  // of each group's tree, by level
    std::array<int, 3> axes_{};            // the first two span the quadrants
};

}  // namespace

Neighbours::Neighbours(const Problem& problem, Shape shape, Workers& workers)
    : stride_(shape.own + shape.foreign + specialsIn(problem) +
              (shape.foreign > 0 ? kForeignPerLevel * problem.depth : 0)),
      entries_(static_cast<std::size_t>(problem.size()) * stride_),
      sizes_(problem.size()) {
    const Finder finder(problem, shape);
    workers.forEach((problem.size() + kStopsPerStep - 1) / kStopsPerStep, [&](int step, int) {
        std::vector<Stop> found;
        for (Stop stop = step * kStopsPerStep; stop < std::min(problem.size(), (step + 1) * kStopsPerStep);
             ++stop) {
            finder.collect(stop, found);
            enter(problem, stop, found);
        }
    });
}

Neighbours::Neighbours(const Problem& problem, int most, const std::function<std::vector<Stop>(Stop)>& listOf)
    : stride_(most), entries_(static_cast<std::size_t>(problem.size()) * stride_), sizes_(problem.size()) {
    for (Stop stop = 0; stop < problem.size(); ++stop) enter(problem, stop, listOf(stop));
}

void Neighbours::enter(const Problem& problem, Stop stop, const std::vector<Stop>& others) {
    Neighbour* list = entries_.data() + static_cast<std::size_t>(stop) * stride_;
    int& size = sizes_[stop];
    for (Stop other : others) {
        assert(other != stop);
        const Neighbour fresh{problem.cost(stop, other), other};
        int place = size;
        for (; place > 0 &&
               std::pair(fresh.cost, other) < std::pair(list[place - 1].cost, list[place - 1].stop);
             --place)
            if (place < stride_) list[place] = list[place - 1];
        if (place < stride_) list[place] = fresh;
        size = std::min(size + 1, stride_);
    }
}
