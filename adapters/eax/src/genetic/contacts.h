// Contacts records which AB-cycles follow each other along parent A.
#pragma once

#include "genetic/ab_cycles.h"

class Contacts {
public:
    // Two cycles touch where edges of theirs come next to each other, at most `reach` places apart.
    void find(const Individual& a, const AbCycles& cycles, int reach);

    // The cycles that this one touches, each as often as it does.
    const std::vector<int>& of(int cycle) const { return touching_[cycle]; }

private:
    std::vector<std::pair<int, int>> along_;  // the place in A of each differing edge, with its cycle
    std::vector<std::vector<int>> touching_;
};
