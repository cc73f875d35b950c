#include "cuts/flow.h"

namespace {

enum Role : char { kPlain, kSink, kBlocked };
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

// The nearest sink that can take more, or -1.
int Flow::search(const Ints& sources) {
    for (int vertex : reached_) reachedBy_[vertex] = kUnreached;
    reached_ = sources;
    for (int vertex : sources) reachedBy_[vertex] = kSource;
    for (int next = 0; next < sizeOf(reached_); ++next) {
        for (int arc : arcsOf_[reached_[next]]) {
            const int head = heads_[arc];
            if (reachedBy_[head] != kUnreached || rooms_[arc] < kEpsilon || roles_[head] == kBlocked)
                continue;
            reachedBy_[head] = arc;
            reached_.push_back(head);
            if (roles_[head] == kSink) return head;
        }
        ++work_;
    }
    return -1;
}

bool Flow::fallsShort(const Ints& sources, const Ints& sinks, double enough, const Ints& blocked) {
    rooms_ = capacities_;
    roles_.assign(arcsOf_.size(), kPlain);
    for (int vertex : blocked) roles_[vertex] = kBlocked;
    for (int vertex : sinks) roles_[vertex] = kSink;
    assert(std::none_of(sources.begin(), sources.end(), [&](int vertex) { return roles_[vertex] == kSink; }));
    for (value_ = 0; value_ < enough;) {
        const int sink = search(sources);
        if (sink < 0) return true;
        double amount = enough;
        for (int arc = reachedBy_[sink]; arc != kSource; arc = reachedBy_[heads_[arc ^ 1]])
            amount = std::min(amount, rooms_[arc]);
        for (int arc = reachedBy_[sink]; arc != kSource; arc = reachedBy_[heads_[arc ^ 1]]) {
            rooms_[arc] -= amount;
            rooms_[arc ^ 1] += amount;
        }
        value_ += amount;
    }
    return false;
}
