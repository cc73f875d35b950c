// Tour holds a tour as an array of stops with their positions. It is changed by flips, which can be taken
// back.
#pragma once

#include <algorithm>
#include <utility>

#include "core/types.h"

class Tour {
public:
    void assign(const Order& order) {
        order_ = order;
        size_ = count(order);
        position_.resize(order.size());
        for (int place = 0; place < size_; ++place) position_[order[place]] = place;
        flips_.clear();
    }

    const Order& order() const { return order_; }
    int position(Stop stop) const { return position_[stop]; }
    Stop next(Stop stop) const { return order_[position_[stop] + 1 == size_ ? 0 : position_[stop] + 1]; }
    Stop previous(Stop stop) const { return order_[(position_[stop] == 0 ? size_ : position_[stop]) - 1]; }

    // This and between() have no branch that a search would often mispredict.
    Stop step(Stop stop, bool forwards) const {
        return order_[wrapped(position_[stop] + (forwards ? 1 - size_ : -1))];
    }

    // Whether the way from `first` to `last`, both included, passes `stop`.
    bool between(Stop first, Stop stop, Stop last, bool forwards) const {
        const int from = position_[forwards ? first : last], to = position_[forwards ? last : first];
        return wrapped(position_[stop] - from) <= wrapped(to - from);
    }

    // Turns a b ... c d into a c ... b d, in whichever direction the tour runs.
    void flip(Stop a, Stop b, Stop c, Stop d) {
        if (next(a) != b) {
            std::swap(a, d);
            std::swap(b, c);
        }
        assert(next(a) == b && next(c) == d);
        const int inner = position_[c] - position_[b] + 1 + (position_[c] < position_[b] ? size_ : 0);
        flips_.push_back(2 * inner <= size_ ? Span{position_[b], inner} : Span{position_[d], size_ - inner});
        reverse(flips_.back());
    }

    // Removes (t1,t2), (t3,t4) and (t5,t6); adds (t2,t3), (t4,t5) and (t6,t1). In a 2-opt move t5 is kNone.
    void exchange(Stop t1, Stop t2, Stop t3, Stop t4, Stop t5, Stop t6) {
        const bool forwards = next(t1) == t2;
        if (step(t4, forwards) == t3) {
            flip(t1, t2, t4, t3);
            if (t5 != kNone) flip(t1, t4, t6, t5);
        } else if (step(t5, forwards) == t6) {  // two segments change places
            flip(t1, t2, t3, t4);
            flip(t1, t3, t6, t5);
            flip(t3, t5, t2, t4);
        } else {  // two segments turn round where they are
            flip(t1, t2, t6, t5);
            flip(t2, t5, t3, t4);
        }
    }

    // undoTo() takes back the flips since a mark. After keep(), none can be taken back.
    int mark() const { return count(flips_); }
    void undoTo(int mark) {
        for (; count(flips_) > mark; flips_.pop_back()) reverse(flips_.back());
    }
    void keep() { flips_.clear(); }

private:
    struct Span {
        int first, length;
    };

    int wrapped(int place) const { return place + (size_ & -(place < 0)); }

    void reverse(Span span) {
        int low = span.first, high = (span.first + span.length - 1 + size_) % size_;
        for (int swaps = span.length / 2; swaps > 0;) {
            const int run = std::min({swaps, size_ - low, high + 1});  // until one side wraps round
            for (int done = 0; done < run; ++done, ++low, --high) {
                const Stop a = order_[low], b = order_[high];
                order_[low] = b;
                position_[b] = low;
                order_[high] = a;
                position_[a] = high;
            }
            swaps -= run;
            if (low == size_) low = 0;
            if (high < 0) high = size_ - 1;
        }
    }

    int size_ = 0;
    Order order_;
    std::vector<int> position_;
    std::vector<Span> flips_;  // since the last keep()
};
