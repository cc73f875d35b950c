#include "ends/order_costs.h"

namespace {
constexpr int kWorkOfAState = 100;
constexpr std::uint64_t kHashFactor = 0x9e3779b97f4a7c15;
}  // namespace

OrderCosts::OrderCosts(const Passages& passages, const Adjacency& adjacency)
    : passages_(passages), adjacency_(adjacency) {
    for (int cluster = 0; cluster < passages.clusters(); ++cluster) {
        entries_.assign(passages.size(cluster), 0);
        starts_.push_back(passThrough(cluster).state);
    }
}

OrderCosts::Step OrderCosts::workOut(int state, int from, int to) {
    const Pairs& links = adjacency_.links(from, to);
    entries_.assign(passages_.size(to), kInfinite);
    follow(links, exits_.data() + steps_[state - 1].cost, entries_.data());
    work_ += count(links) + 2 * count(passages_.through(to)) + kWorkOfAState;
    const Step step = passThrough(to);
    return steps_[state + adjacency_.rank(from, to)] = step;
}

// From entries_ to the state at the cluster's exits.
OrderCosts::Step OrderCosts::passThrough(int cluster) {
    reached_.assign(entries_.size(), kInfinite);
    traverse(passages_.through(cluster), entries_.data(), reached_.data());
    const Cost least = *std::min_element(reached_.begin(), reached_.end());
    if (least == kInfinite) return {starts_[cluster], (3 + passages_.depth()) * passages_.penalty()};

    std::uint64_t hash = 0;
    for (Cost& exit : reached_) {
        if (exit < kInfinite) exit -= least;
        hash = (hash * kHashFactor ^ hash >> 32) + static_cast<std::uint64_t>(exit);
    }
    // The cluster is part of the key exactly, since it decides how many steps the state has.
    const auto [found, fresh] =
        states_.try_emplace((hash * kHashFactor & ~0xffffULL) | cluster, count(steps_) + 1);
    if (fresh) {
        steps_.push_back({kNone, count(exits_)});
        steps_.resize(steps_.size() + adjacency_.of(cluster).size(), {kNone, 0});
        exits_.insert(exits_.end(), reached_.begin(), reached_.end());
    }
    return {found->second, least};
}
