#include "cuts/subtours.h"

#include <queue>

#include "cuts/flow.h"
#include "cuts/shrinking.h"

namespace {

constexpr double kViolated = 2 - 1e-3;
constexpr double kNarrow = 2.7;
constexpr int kUnitsAsSinks = 3;

class MinimumCuts {
public:
    MinimumCuts(const Support& support, Subtours& found)
        : graph_(support), found_(found), least_(support.size(), kViolated) {}

    void run(Effort& effort) {
        for (int vertex = 0; vertex < graph_.size(); ++vertex)
            if (graph_.alive(vertex)) note(vertex, kViolated);
        while (!pending_.empty()) {
            shrinkHeavyEdges();
            shrinkInseparable(effort);
        }
    }

private:
    // Of a chain of nested violated sets, keep those that are more violated than the one before.
    void note(int vertex, double before) {
        const double boundary = graph_.boundary(vertex);
        const Ints& members = graph_.members[vertex];
        least_[vertex] = std::min(kViolated, boundary - kEpsilon);
        pending_.push_back(vertex);
        if (sizeOf(members) == graph_.size()) return;
        if (boundary < before) {
            found_.violated.emplace_back(graph_.size(), members);
        } else if (boundary < kNarrow && members.size() > 2) {
            found_.narrow.emplace_back(graph_.size(), members);
        }
    }

    void merge(int a, int b) {
        const double before = std::min(least_[a], least_[b]);
        if (a != b) note(graph_.merge(a, b), before);
    }

    // One end of such an edge can always cross to the other's side of a cut without making it larger.
    void shrinkHeavyEdges() {
        for (int next = 0; next < sizeOf(pending_); ++next) {
            const int vertex = pending_[next];
            for (const auto [other, value] : graph_.graph[vertex]) {
                if (value < 1 - kEpsilon) continue;
                if (std::min(graph_.boundary(vertex), graph_.boundary(other)) > 2 * (value + kEpsilon))
                    continue;
                merge(vertex, other);
                break;
            }
        }
        pending_.clear();
    }

    // Always takes the vertex that is most tightly joined to those taken. No violated cut parts a vertex from
    // the one that brought its total to 2, nor the last two.
    void shrinkInseparable(Effort& effort) {
        std::vector<std::pair<int, int>> pairs;
        Reals joined(graph_.size());
        Flags seen(graph_.size());
        std::priority_queue<std::pair<double, int>> heap;
        for (int first = 0; first < graph_.size(); ++first) {
            if (seen[first] || graph_.graph[first].empty()) continue;
            std::pair<int, int> lastTwo{first, first};
            for (heap.push({0, first}); !heap.empty();) {
                const int vertex = heap.top().second;
                heap.pop();
                if (seen[vertex]) continue;
                seen[vertex] = true;
                lastTwo = {lastTwo.second, vertex};
                effort.spend(100);
                for (const auto& [other, value] : graph_.graph[vertex]) {
                    if (seen[other]) continue;
                    heap.push({joined[other] += value, other});
                    if (joined[other] >= kViolated) pairs.push_back({vertex, other});
                }
            }
            pairs.push_back(lastTwo);
        }
        for (const auto& [a, b] : pairs) merge(graph_.current(a), graph_.current(b));
    }

    Shrinking graph_;
    Subtours& found_;
    Reals least_;
    Ints pending_;
};

void separateUnits(const Support& support, Random& random, Subtours& found, Effort& effort) {
    // The vertices are numbered along a tour, so in this order each unit is near the one before.
    std::vector<Ints> units = support.units;
    std::sort(units.begin(), units.end());
    std::vector<Ints> sinks;
    Ints sure;
    for (int vertex = 0; vertex < support.size(); ++vertex)
        if (support.unitOf[vertex] < 0) sure.push_back(vertex);
    if (sure.empty()) {
        for (int at : random.permutation(sizeOf(units)))
            if (sizeOf(sinks) < kUnitsAsSinks) sinks.push_back(units[at]);
    } else {
        // A vertex is on one side of every cut, so with it for the sink no cut is missed.
        sinks = {{sure[random.below(sizeOf(sure))]}};
    }
    Flow flow(support.graph);
    Flags isCutOff(units.size());
    for (const Ints& sink : sinks) {
        flow.aimAt(sink);
        for (int at = 0; at < sizeOf(units); ++at) {
            if (isCutOff[at] || units[at] == sink || !flow.fallsShort(units[at], kViolated)) continue;
            found.violated.emplace_back(support.size(), flow.sourceSide());
            // A larger set is only the rest of the graph beside a small one around this sink.
            isCutOff[at] = 2 * sizeOf(flow.sourceSide()) <= support.size();
        }
    }
    effort.spend(std::int64_t{10} * flow.work());
}

}  // namespace

Subtours findSubtours(const Support& support, Random& random, Effort& effort) {
    Subtours found;
    MinimumCuts(support, found).run(effort);
    if (!support.units.empty()) separateUnits(support, random, found, effort);
    return found;
}
