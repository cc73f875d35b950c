#include "directed/genetic/offspring.h"

namespace directed {

Individual::Individual(const Tour& tour)
    : sequence(tour.order), next(tour.order.size()), previous(next), score(tour.score) {
    for (int place = 0; place < sequence.size(); ++place) {
        next[sequence.at(place)] = sequence.at(place + 1);
        previous[sequence.at(place + 1)] = sequence.at(place);
    }
}

Offspring::Offspring(const Context& context) : context_(context), marked_(context.problem.size()) {}

int Offspring::mate(const Individual& a, const Individual& b, Random& random) {
    assert(a.next.size() == marked_.size() && b.next.size() == marked_.size());
    a_ = &a;
    b_ = &b;
    next_ = a.next;
    previous_ = a.previous;
    touched_.clear();
    cycles_.clear();

    for (Stop first = 0; first < count(next_); ++first) {
        if (marked_[first] || a.next[first] == b.next[first]) continue;
        Order& cycle = cycles_.emplace_back();
        for (Stop stop = first; !marked_[stop]; stop = a.previous[b.next[stop]]) {
            marked_[stop] = true;
            cycle.push_back(stop);
        }
    }
    random.shuffle(cycles_);
    for (const Order& cycle : cycles_)
        for (Stop stop : cycle) marked_[stop] = false;
    return count(cycles_);
}

void Offspring::reset() {
    for (Stop stop : touched_) {
        next_[stop] = a_->next[stop];
        previous_[next_[stop]] = stop;
    }
    touched_.clear();
    gain_ = 0;
}

void Offspring::link(Stop from, Stop to) {
    gain_ += context_.problem.weight(from, next_[from]) - context_.problem.weight(from, to);
    next_[from] = to;
    previous_[to] = from;
    touched_.push_back(from);
}

void Offspring::take(int cycle) {
    for (Stop stop : cycles_[cycle]) link(stop, b_->next[stop]);
}

int Offspring::subtourOf(Stop stop) const {
    const auto cut = std::lower_bound(cuts_.begin(), cuts_.end(), a_->sequence.place(stop));
    return owners_[cut == cuts_.end() ? 0 : cut - cuts_.begin()];
}

void Offspring::findSubtours() {
    const Sequence& tour = a_->sequence;
    cuts_.clear();
    for (Stop stop : touched_) cuts_.push_back(tour.place(stop));
    std::sort(cuts_.begin(), cuts_.end());
    owners_.assign(cuts_.size(), kNone);
    subtours_.clear();
    for (int first = 0; first < count(cuts_); ++first) {
        if (owners_[first] != kNone) continue;
        Subtour subtour{0, tour.at(cuts_[first])};
        for (int piece = first; owners_[piece] == kNone;) {
            owners_[piece] = count(subtours_);
            subtour.size += cuts_[piece] - (piece > 0 ? cuts_[piece - 1] : cuts_.back() - tour.size());
            const auto cut =
                std::lower_bound(cuts_.begin(), cuts_.end(), tour.place(next_[tour.at(cuts_[piece])]));
            piece = static_cast<int>(cut - cuts_.begin()) % count(cuts_);
        }
        subtours_.push_back(subtour);
    }
}

// Also takes most of the smaller AB-cycles that connect the present subtours.
void Offspring::growBlock(int cycle, Random& random) {
    const int skipOneIn = 2 + random.below(8);
    for (int other = 0; other < count(cycles_); ++other) {
        if (other == cycle || cycles_[other].size() > cycles_[cycle].size() || random.below(skipOneIn) == 0)
            continue;
        const Order& stops = cycles_[other];
        const int first = subtourOf(stops[0]);
        if (std::any_of(stops.begin(), stops.end(), [&](Stop stop) { return subtourOf(stop) != first; }))
            take(other);
    }

    findSubtours();
}

int Offspring::smallestSubtour() const {
    int smallest = kNone;
    for (int index = 0; index < count(subtours_); ++index)
        if (subtours_[index].size > 0 &&
            (smallest == kNone || subtours_[index].size < subtours_[smallest].size))
            smallest = index;
    return smallest;
}

// Joins the subtour to another by the lightest exchange of two arcs.
void Offspring::merge(int subtour) {
    const Problem& problem = context_.problem;
    members_.clear();
    for (Stop stop = subtours_[subtour].member; !marked_[stop]; stop = next_[stop]) {
        marked_[stop] = true;
        members_.push_back(stop);
    }
    assert(count(members_) == subtours_[subtour].size);
    Cost least = kInfinite;
    Arc best{};
    const auto consider = [&](Stop from, Stop to, Cost weight) {
        const Cost* other = problem.weights[previous_[to]];
        const Cost added = weight - problem.weight(from, next_[from]) + other[next_[from]] - other[to];
        if (added >= least) return;
        least = added;
        best = {from, to};
    };
    for (Stop from : members_)
        for (const Neighbour& near : context_.neighbours[from]) {
            if (marked_[near.stop]) continue;
            consider(from, near.stop, near.weight);
            if (problem.toll == 0 || problem.tree.parent(from) == problem.tree.parent(next_[from])) continue;
            // Without a further toll, a cluster can be entered only where it is entered now.
            const Group group = problem.tree.apart(near.stop, from);
            Stop entry = near.stop;
            while (group.holds(previous_[entry]) && previous_[entry] != near.stop) entry = previous_[entry];
            consider(from, entry, problem.weight(from, entry));
        }
    if (least == kInfinite)
        for (Stop to = 0; to < problem.size(); ++to)
            if (!marked_[to]) consider(members_[0], to, problem.weight(members_[0], to));
    for (Stop stop : members_) marked_[stop] = false;

    const int host = subtourOf(best.to);
    link(previous_[best.to], next_[best.from]);
    link(best.from, best.to);
    subtours_[host].size += std::exchange(subtours_[subtour].size, 0);
    std::replace(owners_.begin(), owners_.end(), subtour, host);
}

// Whether so many merges are unlikely to reach the gain. A merge seldom gains anything, except the tolls of a
// split cluster that it joins again.
bool Offspring::hopeless(Cost leastGain, int merges) const {
    const Cost split = 2 * context_.problem.toll;
    if (gain_ >= leastGain || split == 0) return gain_ < leastGain;
    const Cost splits = (split / 2 - gain_) / split;
    return splits > merges || gain_ + splits * split < leastGain;
}

bool Offspring::make(int cycle, bool block, Cost leastGain, Random& random) {
    reset();
    take(cycle);
    if (!block && hopeless(leastGain, count(touched_))) return false;
    findSubtours();
    if (block) growBlock(cycle, random);
    for (int left = count(subtours_); left > 1 && !hopeless(leastGain, left - 1); --left)
        merge(smallestSubtour());
    if (gain_ < leastGain) return false;
    arcs_.clear();
    for (Stop stop : touched_)
        if (next_[stop] != a_->next[stop] && !std::exchange(marked_[stop], true))
            arcs_.push_back({stop, next_[stop]});
    for (const Arc& arc : arcs_) marked_[arc.from] = false;
    return !arcs_.empty();
}

Order Offspring::order() const {
    Order order(next_.size());
    for (int place = 1; place < count(order); ++place) order[place] = next_[order[place - 1]];
    return order;
}

}  // namespace directed
