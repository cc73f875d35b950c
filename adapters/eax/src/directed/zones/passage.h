// Passage finds the weight of an order of units with the best entries and exits, by dynamic programming.
//
// A state holds what it weighs to leave the last unit by each of its stops, less the least of those. It soon
// forgets the earlier units, so states recur, and each step is computed once and then looked up.
#pragma once

#include "directed/zones/zoning.h"

namespace directed {

class Passage {
public:
    struct Step {
        int state;
        Cost weight;  // added to the least weight
    };

    Passage(const Problem& problem, const Zoning& zoning);

    Step enter(Stop entry);  // a tour's first unit

    Step next(int state, int unit) {
        const std::uint32_t key = static_cast<std::uint32_t>(state) * units_ + unit + 1;
        for (std::uint32_t slot = slotOf(key); steps_[slot].key != 0; slot = (slot + 1) & mask_)
            if (steps_[slot].key == key) return {steps_[slot].state, steps_[slot].weight};
        return compute(state, unit, key);
    }

    Cost close(int state, Stop entry) const;  // the way back to the first unit

    // The stops of the lightest tour that takes the units in this order.
    Order unfold(const Sequence& units, Stop entry);

    // Forgets all states if they take too much memory, and then returns true.
    bool tidy();

private:
    struct State {
        int unit, first;  // where its values begin in `values_`
        int sameHash;     // the next state in its bucket
    };
    struct Known {
        std::uint32_t key;  // 0 for an empty slot
        int state;
        Cost weight;
    };

    std::uint32_t slotOf(std::uint32_t key) const { return (key * 0x9e3779b97f4a7c15 >> 36) & mask_; }
    Step compute(int state, int unit, std::uint32_t key);
    void arrive(int state, int unit);
    Step intern(int unit);
    void store(const Known& known);
    void clear();

    const Problem& problem_;
    const Zoning& zoning_;
    const std::uint32_t units_;
    std::vector<State> states_;
    std::vector<Cost> values_, arrivals_, departures_;
    std::vector<int> buckets_;
    std::vector<Known> steps_;
    std::uint32_t mask_ = 0, stored_ = 0;
};

}  // namespace directed
