#include "cuts/flow.h"

namespace {

constexpr double kEndless = 1e9;  // what a sink can take
constexpr int kUnreached = -2;
constexpr int kSource = -1;

}  // namespace

Flow::Flow(const Graph& graph) : arcsOf_(graph.size()), reachedBy_(graph.size(), kUnreached) {
    for (int tail = 0; tail < sizeOf(graph); ++tail) {
        for (const Entry& edge : graph[tail]) {
            const Ints& arcs = arcsOf_[tail];
            const auto known =
                std::find_if(arcs.begin(), arcs.end(), [&](int arc) { return heads_[arc] == edge.index; });
            if (known != arcs.end()) {
                capacities_[*known] += edge.value;
                continue;
            }
            arcsOf_[tail].push_back(sizeOf(heads_));
            arcsOf_[edge.index].push_back(sizeOf(heads_) + 1);
            heads_.insert(heads_.end(), {edge.index, tail});
            capacities_.insert(capacities_.end(), {edge.value, 0});
        }
    }
}

// The nearest vertex that can take more, or -1.
int Flow::search(const Ints& sources) {
    for (int vertex : reached_) reachedBy_[vertex] = kUnreached;
    reached_ = sources;
    for (int vertex : sources) reachedBy_[vertex] = kSource;
    for (int next = 0; next < sizeOf(reached_); ++next) {
        for (int arc : arcsOf_[reached_[next]]) {
            const int head = heads_[arc];
            if (reachedBy_[head] != kUnreached || rooms_[arc] < kEpsilon || isBlocked_[head]) continue;
            reachedBy_[head] = arc;
            reached_.push_back(head);
            if (supplies_[head] > kEpsilon) return head;
        }
        ++work_;
    }
    return -1;
}

void Flow::aimAt(const Ints& sinks, const Ints& blocked) {
    rooms_ = capacities_;
    supplies_.assign(arcsOf_.size(), 0);
    for (int vertex : sinks) supplies_[vertex] = kEndless;
    isBlocked_.assign(arcsOf_.size(), false);
    for (int vertex : blocked) isBlocked_[vertex] = true;
}

// A path to a vertex that sends flow takes that flow over. It need not go all the way to a sink.
bool Flow::fallsShort(const Ints& sources, double enough) {
    value_ = 0;
    for (int vertex : sources) value_ += supplies_[vertex];
    assert(value_ < kEndless / 2);
    while (value_ < enough) {
        const int end = search(sources);
        if (end < 0) return true;
        double amount = std::min(enough, supplies_[end]);
        for (int arc = reachedBy_[end]; arc != kSource; arc = reachedBy_[heads_[arc ^ 1]])
            amount = std::min(amount, rooms_[arc]);
        int start = end;
        for (int arc = reachedBy_[end]; arc != kSource; arc = reachedBy_[start]) {
            rooms_[arc] -= amount;
            rooms_[arc ^ 1] += amount;
            start = heads_[arc ^ 1];
        }
        supplies_[end] -= amount;
        supplies_[start] += amount;
        value_ += amount;
    }
    return false;
}
