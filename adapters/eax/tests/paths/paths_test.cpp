#include <doctest/doctest.h>

#include "paths/path_tables.h"
#include "samples.h"

namespace {

constexpr Cost kClosed = Cost{1} << 50;

// One cluster of the given size, and one more stop. The costs are random, and one leg in ten is closed.
class RandomClusters final : public Clusters {
public:
    RandomClusters(int size, bool directed, Random& random)
        : Clusters({{0, size}, {size, size + 1}}, size + 1, directed),
          costs(size + 1, std::vector<Cost>(size + 1)) {
        for (Stop from = 0; from <= size; ++from) {
            for (Stop to = 0; to <= size; ++to) {
                const Cost drawn = random.below(10) == 0 ? kClosed : 1 + random.below(1000);
                costs[from][to] = !directed && to < from ? costs[to][from] : drawn;
            }
        }
    }

    Cost cost(Stop from, Stop to) const override { return costs[from][to]; }
    bool isFixed(Stop, Stop) const override { return false; }
    Cost borderCost(Stop, bool) const override { return 0; }

    void fill(const Order& from, const Order& to, Cost* table) const override {
        for (Stop a : from)
            for (Stop b : to) *table++ = cost(a, b);
    }

    Order near(Stop stop, bool backwards) const override {
        Order others = identityOrder(stops() - 1);
        others.erase(others.begin() + stop);
        const auto leg = [&](Stop other) { return backwards ? cost(other, stop) : cost(stop, other); };
        std::stable_sort(others.begin(), others.end(), [&](Stop a, Stop b) { return leg(a) < leg(b); });
        return others;
    }

    Cost lengthOf(const Order& path) const {
        Cost length = 0;
        for (int place = 1; place < count(path); ++place) length += cost(path[place - 1], path[place]);
        return length;
    }

    // The length of the shortest path through the cluster, by entry and exit.
    std::vector<std::vector<Cost>> enumeratePaths() const {
        Order path = identityOrder(stops() - 1);
        std::vector<std::vector<Cost>> shortest(path.size(), std::vector<Cost>(path.size(), kInfinite));
        do {
            Cost& known = shortest[path.front()][path.back()];
            known = std::min(known, lengthOf(path));
        } while (std::next_permutation(path.begin(), path.end()));
        return shortest;
    }

    std::vector<std::vector<Cost>> costs;
};

void checkIsPath(const Order& path, int size, int entry, int exit) {
    CHECK(samples::isPermutation(path, size));
    CHECK(path.front() == entry);
    CHECK(path.back() == exit);
}

}  // namespace

TEST_CASE(
    "the table of a small cluster has the paths that enumeration finds, whatever is closed or rewarded") {
    Random random(1);
    Workers workers(1);
    for (const bool directed : {false, true}) {
        for (int size : {4, 5, 8, 9}) {
            RandomClusters clusters(size, directed, random);
            // The tour that the table is made with uses a closed leg, which must not coarsen the others.
            clusters.costs[0][1] = clusters.costs[1][0] = kClosed;
            if (directed) clusters.costs[2][0] = -5000;
            const auto shortest = clusters.enumeratePaths();
            Cost least = kInfinite;
            for (const auto& row : shortest)
                least = std::min(least, *std::min_element(row.begin(), row.end()));
            PathTables paths(clusters);
            paths.update(identityOrder(size + 1), workers, Control(samples::kNoLimit));
            ExactPaths scratch;
            for (int entry = 0; entry < size; ++entry) {
                for (int exit = 0; exit < size; ++exit) {
                    if (shortest[entry][exit] > kClosed / 2) continue;
                    CHECK(flat(paths.towards(exitSide(0)))[cellAt(size, entry, exit)] ==
                          shortest[entry][exit] - least);
                    CHECK(flat(paths.towards(entrySide(0)))[cellAt(size, exit, entry)] ==
                          shortest[entry][exit] - least);
                    Order path;
                    paths.append(0, entry, exit, scratch, path);
                    checkIsPath(path, size, entry, exit);
                    CHECK(clusters.lengthOf(path) == shortest[entry][exit]);
                }
            }
        }
    }
}

TEST_CASE("derived paths have their stated lengths, and most are those that enumeration finds") {
    constexpr int kSize = 8;
    constexpr int kSamples = 10;
    Random random(3);
    for (const bool directed : {false, true}) {
        int optimal = 0;
        for (int sample = 0; sample < kSamples; ++sample) {
            const RandomClusters clusters(kSize, directed, random);
            const auto shortest = clusters.enumeratePaths();
            KnownPaths paths(clusters, clusters.span(0));
            paths.offer(identityOrder(kSize + 1), 0, clusters.lengthOf(identityOrder(kSize)));
            paths.explore(kThoroughExpansions, Control(samples::kNoLimit));
            for (const auto& [entry, exit, length] : paths.byEstimate()) {
                Order path;
                paths.append(entry, exit, path);
                checkIsPath(path, kSize, entry, exit);
                CHECK(clusters.lengthOf(path) == length);
                optimal += length == shortest[entry][exit];
            }
        }
        CHECK(optimal >= 0.9 * kSamples * kSize * (kSize - 1) / (directed ? 1 : 2));
    }
}
