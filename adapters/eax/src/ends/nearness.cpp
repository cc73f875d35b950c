#include "ends/nearness.h"

namespace {
constexpr int kMostCompared = 6000;  // stops; of more, a sample
}

Nearness nearness(const Passages& passages) {
    Nearness near(passages.clusters());
    const int stride = 1 + passages.stops() / kMostCompared;
    for (int a = 0; a < passages.clusters(); ++a) {
        for (int b = 0; b < a; ++b) {
            Cost least = kInfinite;
            for (int exit = 0; exit < passages.size(a); exit += stride)
                for (int entry = 0; entry < passages.size(b); entry += stride)
                    least = std::min(least, passages.cost(a, exit, b, entry));
            near[a].emplace_back(least, b);
            near[b].emplace_back(least, a);
        }
    }
    for (auto& distances : near) std::sort(distances.begin(), distances.end());
    return near;
}
