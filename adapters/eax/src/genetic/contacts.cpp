#include "genetic/contacts.h"

void Contacts::find(const Individual& a, const AbCycles& cycles, int reach) {
    assert(cycles.size() > 0);
    along_.clear();
    if (count(touching_) < cycles.size()) touching_.resize(cycles.size());
    for (int cycle = 0; cycle < cycles.size(); ++cycle) {
        touching_[cycle].clear();
        for (int edge = 0; edge < cycles.edgesIn(cycle); ++edge)
            along_.emplace_back(a.placeOf(cycles.edgesOfA(cycle)[edge]), cycle);
    }
    std::sort(along_.begin(), along_.end());
    int before = along_.back().first - count(a.order);
    int previous = along_.back().second;
    for (const auto& [place, cycle] : along_) {
        if (cycle != previous && place - before <= reach) {
            touching_[cycle].push_back(previous);
            touching_[previous].push_back(cycle);
        }
        before = place;
        previous = cycle;
    }
}
