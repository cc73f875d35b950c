#include "plan/paths.h"

std::vector<Path> cheapestPaths(const Interior& interior, Effort& effort) {
    const int size = interior.size();
    assert(size >= 2 && size < 25);
    const int all = (1 << size) - 1;
    std::vector<Cost> arcs(size * size);
    std::vector<Cost> costs((all + 1) * size);
    std::vector<unsigned> onward(size);  // for each stop, the set of stops that may follow it
    std::vector<unsigned> ends;  // for each subset, the set of stops at which a path through it can end

    for (int from = 0; from < size; ++from)
        for (const Interior::Arc& arc : interior.arcs[from]) {
            arcs[from * size + arc.to] = arc.cost;
            onward[from] |= 1u << arc.to;
        }

    std::vector<Path> paths;
    for (int first = 0; first < size; ++first) {
        bool needed = false;
        for (int last = 0; last < size; ++last) needed |= interior.mayRun(first, last);
        if (!needed) continue;
        ends.assign(all + 1, 0);
        ends[1 << first] = 1u << first;
        costs[(size << first) + first] = 0;
        std::int64_t steps = all;
        for (int set = 1 << first; set < all; ++set) {
            for (unsigned lasts = ends[set]; lasts; lasts &= lasts - 1) {
                const int last = __builtin_ctz(lasts);
                for (unsigned nexts = onward[last] & ~set; nexts; nexts &= nexts - 1) {
                    ++steps;
                    const int next = __builtin_ctz(nexts);
                    const int grown = set | 1 << next;
                    const Cost cost = costs[set * size + last] + arcs[last * size + next];
                    Cost& best = costs[grown * size + next];
                    best = ends[grown] >> next & 1 ? std::min(best, cost) : cost;
                    ends[grown] |= 1u << next;
                }
            }
        }
        effort.spend(3 * steps);

        for (int last = 0; last < size; ++last) {
            if (!interior.mayRun(first, last) || !(ends[all] >> last & 1)) continue;
            Path path{{last}, costs[all * size + last]};
            for (int set = all; path.stops.back() != first;) {
                const int stop = path.stops.back();
                const Cost cost = costs[set * size + stop];
                set ^= 1 << stop;
                int before = 0;
                while (!(ends[set] >> before & onward[before] >> stop & 1) ||
                       costs[set * size + before] + arcs[before * size + stop] != cost)
                    ++before;
                path.stops.push_back(before);
            }
            std::reverse(path.stops.begin(), path.stops.end());
            paths.push_back(std::move(path));
        }
    }
    return paths;
}
