// A set of 64-bit hashes with open addressing. The separation uses it to skip the sets that it has already
// seen.
#pragma once

#include <utility>

#include "core/types.h"

class HashSet {
public:
    // Returns whether the hash is new.
    bool insert(std::uint64_t hash) {
        if (2 * ++count_ > slots_.size()) grow();
        hash |= 1;  // 0 marks an empty slot
        std::uint64_t& slot = slotFor(hash);
        count_ -= slot == hash;
        return std::exchange(slot, hash) == 0;
    }

private:
    std::uint64_t& slotFor(std::uint64_t hash) {
        std::size_t at = hash >> 1 & (slots_.size() - 1);
        while (slots_[at] && slots_[at] != hash) at = (at + 1) & (slots_.size() - 1);
        return slots_[at];
    }

    void grow() {
        const std::size_t size = std::max<std::size_t>(256, 4 * slots_.size());
        for (std::uint64_t hash : std::exchange(slots_, std::vector<std::uint64_t>(size)))
            if (hash) slotFor(hash) = hash;
    }

    std::vector<std::uint64_t> slots_;
    std::size_t count_ = 0;
};
