// A set of a support graph's vertices, as bits. Each round of cuts makes thousands of them, so the small ones
// are kept off the heap.
#pragma once

#include <array>

#include "core/random.h"

class VertexSet {
public:
    explicit VertexSet(int vertices) : words_((vertices + 63) / 64), large_(words_ > kSmall ? words_ : 0) {}
    VertexSet(int vertices, const Ints& members) : VertexSet(vertices) { insert(members); }

    bool has(int vertex) const { return bits()[vertex >> 6] >> (vertex & 63) & 1; }
    void flip(int vertex) { bits()[vertex >> 6] ^= Word{1} << (vertex & 63); }
    void insert(const Ints& members) {
        for (int vertex : members) bits()[vertex >> 6] |= Word{1} << (vertex & 63);
    }
    void insert(const VertexSet& other) {
        for (int at = 0; at < words_; ++at) bits()[at] |= other.bits()[at];
    }
    void insertRange(int first, int end) {
        while (first < end) {
            const int count = std::min(end - first, 64 - (first & 63));
            bits()[first >> 6] |= ~Word{0} >> (64 - count) << (first & 63);
            first += count;
        }
    }
    bool meets(const VertexSet& other) const {
        for (int at = 0; at < words_; ++at)
            if (bits()[at] & other.bits()[at]) return true;
        return false;
    }
    int size() const {
        int count = 0;
        for (int at = 0; at < words_; ++at) count += bits()[at] ? __builtin_popcountll(bits()[at]) : 0;
        return count;
    }
    std::uint64_t hash() const {
        std::uint64_t hash = 0;
        for (int at = 0; at < words_; ++at)
            if (bits()[at]) hash = hashCombine(hashCombine(hash, at), bits()[at]);
        return hash;
    }
    template <class Visit>
    void forEach(Visit visit) const {
        for (int at = 0; at < words_; ++at)
            for (Word word = bits()[at]; word; word &= word - 1) visit(64 * at + __builtin_ctzll(word));
    }

private:
    using Word = std::uint64_t;
    static constexpr int kSmall = 16;

    Word* bits() { return words_ > kSmall ? large_.data() : small_.data(); }
    const Word* bits() const { return words_ > kSmall ? large_.data() : small_.data(); }

    int words_;
    std::array<Word, kSmall> small_{};
    std::vector<Word> large_;
};
