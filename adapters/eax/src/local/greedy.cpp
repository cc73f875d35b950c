#include "local/greedy.h"

#include <numeric>
#include <set>
#include <tuple>
#include <utility>

namespace {

// Stops are numbered along a curve, so the ends nearest in number are a good sample of the nearest in space.
constexpr int kEndsScanned = 150;

// Paths that grow by joining their ends. A lone stop is both ends of its path.
class Fragments {
public:
    explicit Fragments(int size) : links_(size, {kNone, kNone}), otherEnd_(size), room_(size, 2) {
        std::iota(otherEnd_.begin(), otherEnd_.end(), 0);
    }

    bool isEnd(Stop stop) const { return links_[stop][1] == kNone; }
    Stop otherEnd(Stop end) const { return otherEnd_[end]; }

    // Makes the stop stay an end of its path.
    void reserve(Stop stop) { --room_[stop]; }

    void join(Stop a, Stop b) {
        if (room_[a] <= 0 || room_[b] <= 0 || otherEnd_[a] == b) return;
        const Stop first = otherEnd_[a], last = otherEnd_[b];
        if (isReserved(first) && isReserved(last)) return;  // that would finish the cluster too early
        links_[a][links_[a][0] != kNone] = b;
        links_[b][links_[b][0] != kNone] = a;
        --room_[a];
        --room_[b];
        otherEnd_[first] = last;
        otherEnd_[last] = first;
    }

    void append(Stop end, Order& order) const {
        for (Stop previous = kNone, stop = end; stop != kNone;) {
            order.push_back(stop);
            previous = std::exchange(stop, links_[stop][links_[stop][0] == previous]);
        }
    }

private:
    bool isReserved(Stop end) const { return room_[end] + (links_[end][0] != kNone) < 2; }

    std::vector<std::array<Stop, 2>> links_;
    std::vector<Stop> otherEnd_;     // valid at the ends of paths
    std::vector<signed char> room_;  // how many more edges each stop may take
};

// Visits fragment after fragment, always going to the cheapest end that is left.
class Walk {
public:
    Walk(const Problem& problem, const Fragments& fragments) : problem_(problem), fragments_(fragments) {
        order.reserve(problem.size());
        for (Stop stop = 0; stop < problem.size(); ++stop)
            if (fragments.isEnd(stop)) ends_.insert(ends_.end(), stop);
    }

    // Sets a fragment aside, so that only `enter` reaches it.
    void withdraw(Stop end) {
        ends_.erase(end);
        ends_.erase(fragments_.otherEnd(end));
    }

    void enter(Stop end) {
        withdraw(end);
        fragments_.append(end, order);
    }

    void finishCluster() {
        const auto span = problem_.spanOf(order.back());
        for (Stop end; (end = cheapestEnd(span)) != kNone;) enter(end);
    }

    // The end at which to enter the next cluster, or kNone when the tour is whole.
    Stop nextCluster() const {
        if (problem_.ring)
            return cheapestEnd(problem_.spanOf(problem_.spanOf(order.back()).second % problem_.size()));
        Stop end = kNone;
        for (int level = 1; level <= problem_.depth + 1 && end == kNone; ++level)
            end = cheapestEnd(problem_.spanOf(order.back(), level));
        return end;
    }

    Order order;

private:
    Stop cheapestEnd(Span span) const {
        const Stop from = order.back();
        std::pair<Cost, Stop> best{kInfinite, kNone};
        const auto middle = ends_.lower_bound(std::clamp(from, span.first, span.second - 1));
        const auto scan = [&](auto end, auto last) {
            for (int seen = 0; end != last && seen < kEndsScanned && *end >= span.first && *end < span.second;
                 ++end, ++seen)
                best = std::min(best, {problem_.cost(from, *end), *end});
        };
        scan(middle, ends_.end());
        scan(std::make_reverse_iterator(middle), ends_.rend());
        return best.second;
    }

    const Problem& problem_;
    const Fragments& fragments_;
    std::set<Stop> ends_;  // of the fragments that are still to be visited
};

// Each cluster's first and last stop, in the order of the tour.
std::vector<std::pair<Stop, Stop>> runsOf(const Problem& problem, const Order& order) {
    std::vector<std::pair<Stop, Stop>> crossings, runs;
    Stop previous = order.back();
    for (Stop stop : order) {
        if (problem.cluster(stop) != problem.cluster(previous)) crossings.emplace_back(previous, stop);
        previous = stop;
    }
    for (int index = 0; index < count(crossings); ++index)
        runs.emplace_back(crossings[index].second, crossings[(index + 1) % count(crossings)].first);
    return runs;
}

}  // namespace

Greedy::Greedy(const Problem& problem, const Neighbours& neighbours) : problem_(problem) {
    // Only the part that is used takes memory, whereas growing would hold two copies.
    std::size_t most = 0;
    for (Stop a = 0; a < problem.size(); ++a) most += neighbours.of(a).size();
    edges_.reserve(most);
    for (Stop a = 0; a < problem.size(); ++a) {
        for (const auto& [cost, b] : neighbours.of(a)) {
            const auto others = neighbours.of(b);
            const auto pointsBack = [&](const Neighbour& other) { return other.stop == a; };
            const bool repeated = b < a && std::any_of(others.begin(), others.end(), pointsBack);
            if (problem.cluster(a) == problem.cluster(b) && !repeated) edges_.push_back({cost, a, b});
        }
    }
    std::sort(edges_.begin(), edges_.end(), [](const Edge& x, const Edge& y) {
        return std::tie(x.cost, x.a, x.b) < std::tie(y.cost, y.a, y.b);
    });
}

Order Greedy::build(Random& random, int skipPercent, const Order* skeleton) const {
    assert(!skeleton || problem_.isValid(*skeleton));
    const auto runs = skeleton ? runsOf(problem_, *skeleton) : std::vector<std::pair<Stop, Stop>>{};
    Fragments fragments(problem_.size());
    for (const auto& [first, last] : runs) {
        fragments.reserve(first);
        fragments.reserve(last);
    }
    for (const auto& [cost, a, b] : edges_)
        if (cost <= 0 || random.below(100) >= skipPercent) fragments.join(a, b);

    Walk walk(problem_, fragments);
    for (const auto& [first, last] : runs) {
        walk.withdraw(last);
        walk.enter(first);
        walk.finishCluster();
        if (last != first) walk.enter(fragments.otherEnd(last));
    }
    if (!runs.empty()) return std::move(walk.order);

    Stop end = random.below(problem_.size());
    while (!fragments.isEnd(end)) end = (end + 1) % problem_.size();
    for (; end != kNone; end = walk.nextCluster()) {
        walk.enter(end);
        walk.finishCluster();
    }
    assert(count(walk.order) == problem_.size());
    return std::move(walk.order);
}
