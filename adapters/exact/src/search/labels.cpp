#include "search/labels.h"

#include <tuple>

int& Labels::chainOf(const Word* bits, int last) {
    std::uint64_t hash = hashCombine(0, last);
    for (int word = 0; word < words_; ++word) hash = hashCombine(hash, bits[word]);
    return chains_[hash & (chains_.size() - 1)];
}

void Labels::rebuild() {
    std::size_t slots = 64;
    while (slots < 4 * labels_.size()) slots *= 2;
    chains_.assign(slots, -1);
    next_.assign(labels_.size(), -1);
    for (int at = 0; at < size(); ++at) {
        if (dominated_[at]) continue;
        int& first = chainOf(state(at), labels_[at].last);
        next_[at] = first;
        first = at;
    }
}

void Labels::add(const Label& label, const Word* bits) {
    if (label.bound > leastDropped_) return;
    int* link = &chainOf(bits, label.last);
    while (*link >= 0) {
        const Label& other = labels_[*link];
        const bool isRival = other.last == label.last && std::equal(bits, bits + words_, state(*link));
        if (isRival && other.time <= label.time && other.cost <= label.cost) return;
        if (isRival && label.time <= other.time && label.cost <= other.cost) {
            dominated_[*link] = true;
            *link = next_[*link];
        } else {
            link = &next_[*link];
        }
    }
    *link = size();
    labels_.push_back(label);
    states_.insert(states_.end(), bits, bits + words_);
    dominated_.push_back(false);
    next_.push_back(-1);
    if (size() > 3 * width_) {
        trim();
    } else if (labels_.size() > chains_.size()) {
        rebuild();
    }
}

void Labels::trim() {
    Ints kept;
    for (int at = 0; at < size(); ++at)
        if (!dominated_[at]) kept.push_back(at);
    if (sizeOf(kept) > width_) {
        const auto key = [&](int at) { return std::tuple(labels_[at].bound, labels_[at].time, at); };
        std::nth_element(kept.begin(), kept.begin() + width_, kept.end(),
                         [&](int a, int b) { return key(a) < key(b); });
        leastDropped_ = std::min(leastDropped_, labels_[kept[width_]].bound);
        kept.resize(width_);
        std::sort(kept.begin(), kept.end());
    }
    for (int to = 0; to < sizeOf(kept); ++to) {
        if (kept[to] == to) continue;
        labels_[to] = labels_[kept[to]];
        std::copy_n(state(kept[to]), words_, &states_[static_cast<std::size_t>(to) * words_]);
    }
    labels_.resize(kept.size());
    states_.resize(kept.size() * words_);
    dominated_.assign(kept.size(), false);
    rebuild();
}
