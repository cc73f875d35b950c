// The number types and the small helpers that the whole program uses.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <iterator>
#include <vector>

using Cost = std::int64_t;
using Ints = std::vector<int>;
using Reals = std::vector<double>;
using Flags = std::vector<char>;

// A fixed-point number with kShift binary places. Dual values and reduced costs have this type, so that every
// bound is an exact sum.
__extension__ typedef __int128 Fixed;
constexpr int kShift = 24;
constexpr Cost kLargestCost = Cost{1} << 62;

constexpr double kEpsilon = 1e-6;  // a value in an LP solution this near a whole number is whole

inline Fixed toFixed(Cost cost) { return Fixed{cost} * (Fixed{1} << kShift); }

// Tours have whole costs, so a bound may be rounded up.
inline Cost roundedUp(Fixed total) {
    return static_cast<Cost>(std::clamp<Fixed>(-(-total >> kShift), 0, kLargestCost));
}

// The sum of two costs that are not negative, or kLargestCost if that is less.
inline Cost cappedSum(Cost a, Cost b) { return a + std::min(b, kLargestCost - a); }

template <class Container>
int sizeOf(const Container& container) {
    return static_cast<int>(container.size());
}

template <class Container, class Predicate>
void eraseIf(Container& container, Predicate unwanted) {
    container.erase(std::remove_if(container.begin(), container.end(), unwanted), container.end());
}

// Sorts by a key, lowest first. Ties keep their order, so that every platform does the same work.
template <class Container, class Key>
void sortBy(Container& container, Key key) {
    std::stable_sort(container.begin(), container.end(),
                     [&](const auto& a, const auto& b) { return key(a) < key(b); });
}

// One element of a sparse vector.
struct Entry {
    int index;
    double value;
};
using Entries = std::vector<Entry>;
