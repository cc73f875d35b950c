#include "ends/adjacency.h"

#include <tuple>

namespace {

constexpr int kFewestAdjacent = 7;
constexpr int kMostAdjacent = 24;  // where clusters overlap, many are equally near
constexpr double kScaleInSpreads = 2.5;
constexpr double kLinksPerStop = 0.7;  // of the two clusters
constexpr int kFewestLinks = 28;

// The edges that promise the shortest way through both clusters, best first.
Pairs promisingLinks(const Passages& passages, int from, int to) {
    Pairs all;
    for (int a = 0; a < passages.size(from); ++a) {
        const Cost back = passages.onward(from, a);
        for (int b = 0; b < passages.size(to) && back < kInfinite; ++b)
            if (const Cost onward = passages.onward(to, b); onward < kInfinite)
                all.push_back({a, b, back + passages.cost(from, a, to, b) + onward});
    }
    const int stops = passages.size(from) + passages.size(to);
    const int most = std::min(count(all), kFewestLinks + static_cast<int>(kLinksPerStop * stops));
    std::partial_sort(all.begin(), all.begin() + most, all.end(), [](const auto& x, const auto& y) {
        return std::tie(x.cost, x.a, x.b) < std::tie(y.cost, y.a, y.b);
    });
    Pairs links(all.begin(), all.begin() + most);
    for (Pair& link : links) link.cost = passages.cost(from, link.a, to, link.b);
    return links;
}

}  // namespace

Adjacency::Adjacency(const Passages& passages, const Nearness& near, const Visits& visits, Reach reach,
                     const Control& control)
    : lists_(passages.clusters()), ranks_(lists_.size() * lists_.size(), kNone) {
    const int clusters = passages.clusters();
    for (int index = 0; index < clusters && !control.halted(); ++index) {
        join(passages, visits[index].cluster, visits[(index + 1) % clusters].cluster);
        for (int other = 0; other < index && reach == All; ++other) join(passages, index, other);
    }
    if (reach != Near || control.halted()) return;

    double mean = 0, least = kInfinite;
    for (int index = 0; index < clusters; ++index) {
        const Visit from = visits[index], to = visits[(index + 1) % clusters];
        const Cost cost = passages.cost(from.cluster, from.exit, to.cluster, to.entry);
        mean += static_cast<double>(cost % passages.penalty()) / clusters;
        least = std::min<double>(least, near[index].front().first % passages.penalty());
    }
    scale_ = std::max(0.1, std::min(mean, kScaleInSpreads * (mean - least)));
    for (int cluster = 0; cluster < clusters && !control.halted(); ++cluster) {
        std::vector<int> seen(passages.depth() + 2);  // by the levels that lie between
        for (const auto& [cost, other] : near[cluster]) {
            const int place = seen[passages.shares(cluster, other)]++;
            if (place < kFewestAdjacent ||
                (place < kMostAdjacent && cost % passages.penalty() < mean + scale_ / 2))
                join(passages, cluster, other);
        }
    }
}

void Adjacency::join(const Passages& passages, int a, int b) {
    if (rank(a, b) != kNone) return;
    Pairs links = promisingLinks(passages, a, b);
    for (const auto& [from, to] : {std::pair(a, b), std::pair(b, a)}) {
        ranks_[from * lists_.size() + to] = static_cast<std::int16_t>(lists_[from].size());
        lists_[from].push_back({to, links});
        for (Pair& link : links) std::swap(link.a, link.b);
    }
}
