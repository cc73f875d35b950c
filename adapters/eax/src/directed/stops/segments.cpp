#include "directed/stops/segments.h"

namespace directed {

namespace {

int highestBit(int number) { return 31 - __builtin_clz(number); }

}  // namespace

Segments::Segments(const Windows& windows, const Sequence& tour)
    : windows_(windows), tour_(tour), places_(tour.size() + 1) {
    for (Table& table : tables_) {
        table.summaries.resize((highestBit(places_) + 1) * places_);
        table.left = table.right = identityOrder(places_);
    }
}

Segment Segments::between(int first, int last, bool reversed) {
    assert(0 <= first && first <= last && last < places_);
    if (first == last) return at(first);
    const int level = highestBit(first ^ last);
    const int middle = last >> level << level;
    Table& table = tables_[reversed];
    Segment* summaries = &table.summaries[level * places_];
    const auto join = [&](const Segment& a, const Segment& b) {
        return reversed ? windows_.join(b, a) : windows_.join(a, b);
    };
    for (int& known = table.left[middle]; known > first; --known)
        summaries[known - 1] = known == middle ? at(known - 1) : join(at(known - 1), summaries[known]);
    for (int& next = table.right[middle]; next <= last; ++next)
        summaries[next] = next == middle ? at(next) : join(summaries[next - 1], at(next));
    return join(summaries[first], summaries[last]);
}

Time Segments::warpAfter(const Move& move) {
    Segment tour = between(0, move.i, false);
    if (move.j < move.k) tour = windows_.join(tour, between(move.j + 1, move.k, move.flipSecond));
    if (move.i < move.j) tour = windows_.join(tour, between(move.i + 1, move.j, move.flipFirst));
    return windows_.join(tour, between(move.k + 1, tour_.size(), false)).warp;
}

void Segments::forget(int first, int last) {
    for (int half = 1; half < places_; half *= 2)
        for (int middle = (first & -(2 * half)) + half; middle - half <= last && middle < places_;
             middle += 2 * half)
            for (Table& table : tables_) {
                if (first < middle)
                    table.left[middle] = std::max(table.left[middle], std::min(last + 1, middle));
                if (last >= middle)
                    table.right[middle] = std::min(table.right[middle], std::max(first, middle));
            }
}

}  // namespace directed
