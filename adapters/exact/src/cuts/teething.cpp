#include "cuts/teething.h"

#include <cmath>

namespace {

constexpr double kLeastGain = -0.4;  // a tooth that loses may still be needed to make their number odd
constexpr int kTeethPerEdge = 5;

}  // namespace

Teething::Teething(const Support& support, const std::vector<VertexSet>& sets) : support_(support) {
    const auto offer = [&](VertexSet set) {
        const double gain = 3 - support.boundary(set);
        const int size = set.size();
        if (gain > kLeastGain && size > 1 && 2 * size <= support.size())
            teeth_.push_back({std::move(set), gain, size, std::min(std::log2(size), 5.0)});
    };
    const auto withUnit = [&](int vertex) {
        return support.unitOf[vertex] < 0 ? Ints{vertex} : support.units[support.unitOf[vertex]];
    };
    for (const VertexSet& set : sets) offer(set);
    for (int a = 0; a < support.size(); ++a) {
        firstEdges_.push_back(sizeOf(teethByEdge_));
        teethByEdge_.resize(teethByEdge_.size() + support.graph[a].size());
        for (const auto& [b, value] : support.graph[a]) {
            if (b < a || value < (1 + kLeastGain) / 2 ||
                (support.unitOf[a] >= 0 && support.unitOf[a] == support.unitOf[b]))
                continue;
            VertexSet pair(support.size(), withUnit(a));
            pair.insert(withUnit(b));
            offer(std::move(pair));
        }
    }
    sortBy(teeth_, [](const Tooth& tooth) { return std::pair(-std::round(tooth.gain * 1000), tooth.size); });
    // A tooth is listed at an edge only if it is smaller than the better ones there.
    for (int number = 0; number < size(); ++number) {
        const Tooth& tooth = teeth_[number];
        tooth.set.forEach([&](int a) {
            for (int at = 0; at < sizeOf(support.graph[a]); ++at) {
                Ints& listed = teethByEdge_[firstEdges_[a] + at];
                if (!tooth.set.has(support.graph[a][at].index) || sizeOf(listed) == kTeethPerEdge) continue;
                if (listed.empty() || tooth.size < teeth_[listed.back()].size) listed.push_back(number);
            }
        });
    }
}

std::optional<Comb> Teething::combAround(const VertexSet& handle, double most) const {
    Ints crossing;
    double boundary = 0;
    handle.forEach([&](int a) {
        for (int at = 0; at < sizeOf(support_.graph[a]); ++at) {
            if (handle.has(support_.graph[a][at].index)) continue;
            boundary += support_.graph[a][at].value;
            const Ints& listed = teethByEdge_[firstEdges_[a] + at];
            crossing.insert(crossing.end(), listed.begin(), listed.end());
        }
    });
    std::sort(crossing.begin(), crossing.end());
    crossing.erase(std::unique(crossing.begin(), crossing.end()), crossing.end());

    // Greedily, the best first and then with a charge for size, since a large tooth shuts others out.
    Ints best;
    for (double charge : {0.0, 0.1, 0.4}) {
        if (charge > 0)
            sortBy(crossing, [&](int number) { return charge * teeth_[number].bulk - teeth_[number].gain; });
        VertexSet taken(support_.size());
        Ints chosen;
        for (int number : crossing) {
            if (teeth_[number].set.meets(taken)) continue;
            taken.insert(teeth_[number].set);
            chosen.push_back(number);
        }
        std::sort(chosen.begin(), chosen.end());
        double slack = boundary - 1;
        for (int count = 1; count <= sizeOf(chosen); ++count) {
            slack -= teeth_[chosen[count - 1]].gain;
            if (count >= 3 && count % 2 && slack < most - kEpsilon) {
                most = slack;
                best.assign(chosen.begin(), chosen.begin() + count);
            }
        }
    }
    if (best.empty()) return std::nullopt;
    Comb comb{{handle}};
    for (int number : best) comb.sets.push_back(teeth_[number].set);
    return comb;
}
