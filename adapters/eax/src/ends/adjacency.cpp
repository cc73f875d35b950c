#include "ends/adjacency.h"

#include <tuple>

namespace {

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

Adjacency::Adjacency(const Passages& passages, const Visits& visits, Reach reach, const Control& control) {
    const int clusters = passages.clusters();
    for (int index = 0; index < clusters && !control.halted(); ++index) {
        join(passages, visits[index].cluster, visits[(index + 1) % clusters].cluster);
        for (int other = 0; other < index && reach == All; ++other) join(passages, index, other);
    }
}

void Adjacency::join(const Passages& passages, int a, int b) {
    if (links_.count({a, b})) return;
    Pairs links = promisingLinks(passages, a, b);
    links_[{a, b}] = links;
    for (Pair& link : links) std::swap(link.a, link.b);
    links_[{b, a}] = std::move(links);
}
