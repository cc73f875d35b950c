#include "large/sweeps.h"

#include <numeric>
#include <optional>
#include <utility>

#include "large/window.h"

namespace {

constexpr int kFewestStops = 8;
constexpr int kPathsPerReport = 16;

// Splits the stops in two, again and again, across a random direction in which they spread widely.
void partition(const Problem& problem, Stop* first, Stop* last, int size, Random& random,
               std::vector<Order>& regions) {
    const int stops = static_cast<int>(last - first), parts = (stops + size - 1) / size;
    if (parts <= 1) {
        regions.emplace_back(first, last);
        return;
    }
    if (problem.metric != Metric::Matrix) {
        std::pair<Stop, Stop> widest{*first, *first};
        for (int sample = 0; sample < 8; ++sample) {
            const Stop a = first[random.below(stops)], b = first[random.below(stops)];
            if (problem.squared(a, b) > problem.squared(widest.first, widest.second)) widest = {a, b};
        }
        std::vector<std::pair<double, Stop>> along;
        along.reserve(stops);
        for (Stop* stop = first; stop != last; ++stop)
            along.emplace_back(problem.squared(*stop, widest.first) - problem.squared(*stop, widest.second),
                               *stop);
        std::sort(along.begin(), along.end());
        std::transform(along.begin(), along.end(), first, [](const auto& entry) { return entry.second; });
    }
    Stop* middle = first + static_cast<std::int64_t>(stops) * (parts / 2) / parts;
    partition(problem, first, middle, size, random, regions);
    partition(problem, middle, last, size, random, regions);
}

Order turnedAtRandom(Order order, Random& random) {
    std::rotate(order.begin(), order.begin() + random.below(count(order)), order.end());
    return order;
}

// The places in `order` after which it leaves a cluster.
std::vector<int> junctionsOf(const Problem& problem, const Order& order) {
    std::vector<int> places;
    for (int place = 0; place < count(order); ++place)
        if (problem.cluster(order[place]) !=
            problem.cluster(order[place + 1 == count(order) ? 0 : place + 1]))
            places.push_back(place);
    return places;
}

// A sample of the edges after these places, which favours long ones.
std::vector<int> longEdgesAmong(std::vector<int> places, const Problem& problem, const Order& order, int most,
                                Random& random) {
    std::vector<std::pair<double, int>> ranked;
    for (int place : places) {
        const double cost =
            static_cast<double>(problem.baseCost(order[place], order[(place + 1) % count(order)]));
        ranked.emplace_back((1 + random.below(1 << 30)) / (1 + cost * std::sqrt(cost)), place);
    }
    places.resize(std::min(most, count(places) - 1));
    std::nth_element(ranked.begin(), ranked.begin() + count(places), ranked.end());
    for (int index = 0; index < count(places); ++index) places[index] = ranked[index].second;
    return places;
}

// The window's tour after the search, if that shortened it.
std::optional<Order> improved(const Window& window, Workers& workers, Random& random,
                              const WindowSearch& search) {
    if (window.problem.size() < kFewestStops) return {};
    Incumbent best(window.problem);
    best.offer(window.tour);
    const Cost before = best.length();
    search(window.problem, best, workers, random);
    return best.length() < before ? std::optional(best.order()) : std::nullopt;
}

}  // namespace

void Sweeps::overRegions(int size, Random& random, const WindowSearch& search) const {
    if (control.halted()) return;
    overRegionsOf(incumbent.order(), size, random, search);
}

void Sweeps::overLargeClusters(int least, int size, Random& random, const WindowSearch& search) const {
    std::vector<int> sizes(problem.clusters);
    for (const Site& site : problem.sites) ++sizes[site.cluster];
    Order stops;
    for (Stop stop : incumbent.order())
        if (sizes[problem.cluster(stop)] > least) stops.push_back(stop);
    if (!stops.empty() && !control.halted()) overRegionsOf(std::move(stops), size, random, search);
}

void Sweeps::overRegionsOf(Order stops, int size, Random& random, const WindowSearch& search) const {
    stops = turnedAtRandom(std::move(stops), random);  // a matrix has no directions, so it gets sub-paths
    std::vector<Order> regions;
    partition(problem, stops.data(), stops.data() + stops.size(), size, random, regions);

    std::vector<char> marked(problem.size(), false);
    for (const Order& region : regions) {
        if (control.halted()) return;
        for (Stop stop : region) marked[stop] = true;
        overMarked(marked, random, search);
    }
}

void Sweeps::overLongEdges(int size, Random& random, const WindowSearch& search) const {
    if (control.halted()) return;
    const Order& order = incumbent.order();
    std::vector<int> places(order.size());
    std::iota(places.begin(), places.end(), 0);
    std::vector<char> marked(order.size(), false);
    for (int place : longEdgesAmong(places, problem, order, size / 2, random))
        marked[order[place]] = marked[order[(place + 1) % count(order)]] = true;
    overMarked(marked, random, search);
}

void Sweeps::overClusters(int size, Random& random, const WindowSearch& search) const {
    if (control.halted()) return;
    Order exits;
    for (int place : junctionsOf(problem, incumbent.order())) exits.push_back(incumbent.order()[place]);
    exits = turnedAtRandom(std::move(exits), random);
    std::vector<Order> regions;
    partition(problem, exits.data(), exits.data() + exits.size(), size, random, regions);
    for (const Order& region : regions) {
        if (control.halted()) return;
        std::vector<char> marked(problem.clusters, false);
        for (Stop exit : region) marked[problem.cluster(exit)] = true;
        overMarkedClusters(marked, random, search);
    }
}

void Sweeps::overLongJunctions(int size, Random& random, const WindowSearch& search) const {
    if (control.halted()) return;
    const Order& order = incumbent.order();
    std::vector<char> marked(problem.clusters, false);
    for (int place : longEdgesAmong(junctionsOf(problem, order), problem, order, size / 2, random))
        marked[problem.cluster(order[place])] = marked[problem.cluster(order[(place + 1) % count(order)])] =
            true;
    overMarkedClusters(marked, random, search);
}

void Sweeps::overMarkedClusters(const std::vector<char>& marked, Random& random,
                                const WindowSearch& search) const {
    const Order& order = incumbent.order();
    const std::vector<int> exits = junctionsOf(problem, order);
    const auto isMarked = [&](int index) {
        return marked[problem.cluster(order[exits[index % count(exits)]])];
    };
    std::vector<char> stops(order.size(), false);
    for (int index = 1; index <= count(exits); ++index) {
        if (!isMarked(index) || !(isMarked(index - 1) || isMarked(index + 1))) continue;
        const auto [first, end] = problem.spanOf(order[exits[index % count(exits)]]);
        std::fill(stops.begin() + first, stops.begin() + end, true);
    }
    overMarked(stops, random, search);
}

void Sweeps::overMarked(std::vector<char>& marked, Random& random, const WindowSearch& search) const {
    const Order& order = incumbent.order();
    std::vector<int> places;
    for (int place = 0; place < count(order); ++place)
        if (std::exchange(marked[order[place]], false)) places.push_back(place);
    const Window window(problem, order, places);
    if (const auto better = improved(window, workers, random, search)) {
        const Cost gain = window.problem.length(window.tour) - window.problem.length(*better);
        const Order whole = window.spliced(order, *better);
        assert(problem.isValid(whole) && problem.length(whole) == incumbent.length() - gain);
        incumbent.offer(whole, incumbent.length() - gain);
    }
}

void Sweeps::overPaths(int size, Random& random, const WindowSearch& search) const {
    Order order = turnedAtRandom(incumbent.order(), random);
    const std::int64_t stops = count(order);
    const int paths = (count(order) + size - 1) / size, batch = std::max(kPathsPerReport, 2 * workers.size());
    const std::uint64_t base = random.next();
    for (int first = 0; first < paths && !control.halted(); first += batch) {
        workers.forEach(std::min(batch, paths - first), [&](int step, int) {
            const int path = first + step;
            overPath(order, Span(stops * path / paths, stops * (path + 1) / paths), Random(base, path),
                     search);
        });
        incumbent.offer(order);
    }
}

void Sweeps::overEachCluster(const PathFilter& wanted, Random& random, const WindowSearch& search) const {
    if (problem.clusters < 2) return;
    Order order = incumbent.order();
    const int stops = count(order);
    const auto at = [&](int place) -> Stop& { return order[place % stops]; };
    const std::vector<int> exits = junctionsOf(problem, order);
    std::vector<int> firsts;
    std::vector<Order> paths;
    for (int index = 0; index < count(exits); ++index) {
        const int nextExit = index + 1 < count(exits) ? exits[index + 1] : exits[0] + stops;
        Order path;
        for (int place = exits[index]; place <= nextExit + 1; ++place) path.push_back(at(place));
        if (!wanted(path)) continue;
        firsts.push_back(exits[index]);
        paths.push_back(std::move(path));
    }
    const std::uint64_t base = random.next();
    workers.forEach(count(paths), [&](int index, int) {
        Order own = order;
        std::rotate(own.begin(), own.begin() + firsts[index], own.end());
        const int length = std::min(count(paths[index]), stops);
        overPath(own, Span(0, length), Random(base, index), search);
        std::copy_n(own.begin(), length, paths[index].begin());
    });
    // Two neighbours may each have counted on an end that the other has given up.
    for (int index = 0; index < count(paths); ++index) {
        const Order before = order;
        for (int step = 1; step < count(paths[index]) - 1; ++step)
            at(firsts[index] + step) = paths[index][step];
        if (!incumbent.offer(order)) order = before;
    }
}

void Sweeps::overPath(Order& order, Span places, Random random, const WindowSearch& search) const {
    if (control.halted()) return;
    std::vector<int> all(places.second - places.first);
    std::iota(all.begin(), all.end(), places.first);
    Window window(problem, order, all);
    Workers alone(1);
    window.problem.tabulate(alone);
    if (const auto better = improved(window, alone, random, search)) window.overwrite(order, *better);
}
