#include "genetic/offspring.h"

#include <numeric>
#include <utility>

namespace {
constexpr int kFewestSampled = 16;      // stops of a subtour; in a smaller one, each is tried for a merge
constexpr int kMembersPerStride = 150;  // the sample thins out with every so many stops
constexpr int kPricedExchanges = 8;     // the best by estimate, which then get their true price
}  // namespace

class Offspring::Shortlist {
public:
    Shortlist(int most, Cost bar) : most_(most), bar_(bar) { assert(most <= kPricedExchanges); }

    Cost bar() const { return bar_; }
    const Exchange* begin() const { return items_.data(); }
    const Exchange* end() const { return items_.data() + size_; }

    void add(const Exchange& fresh) {
        for (const Exchange& other : *this)
            if (other.a == fresh.b && other.b == fresh.a && other.c == fresh.d && other.d == fresh.c) return;
        int place = size_ < most_ ? size_++ : size_ - 1;
        for (; place > 0 && items_[place - 1].loss > fresh.loss; --place) items_[place] = items_[place - 1];
        items_[place] = fresh;
        if (size_ == most_) bar_ = items_[size_ - 1].loss;
    }

private:
    std::array<Exchange, kPricedExchanges> items_;
    int most_, size_ = 0;
    Cost bar_;
};

Offspring::Offspring(const Problem& problem, const Neighbours& neighbours)
    : problem_(problem), neighbours_(neighbours), isMember_(problem.size(), false) {}

void Offspring::setParent(const Individual& a, Pricing* pricing) {
    parent_ = &a;
    pricing_ = pricing;
    links_ = a.links;
}

bool Offspring::build(const AbCycles& cycles, const std::vector<int>& chosen) {
    change_.clear();
    for (int cycle : chosen) {
        for (int index = 0; index < cycles.edgesIn(cycle); ++index) {
            const Edge out = cycles.edgesOfA(cycle)[index], in = cycles.edgesOfB(cycle)[index];
            change_.removed.push_back(out);
            change_.added.push_back(in);
            if (!pricing_) change_.gain += problem_.cost(out.a, out.b) - problem_.cost(in.a, in.b);
        }
    }
    if (pricing_)
        change_.gain = pricing_->exchange(change_.removed.data(), change_.added.data(), count(change_.added));
    int subtours = 0;
    if (change_.gain > 0) {  // merging subtours hardly ever shortens a tour
        relink(links_, change_.removed.data(), change_.added.data(), count(change_.added));
        subtours = findSubtours();
        while (subtours > 1 && change_.gain > 0 && mergeSmallest()) --subtours;
        relink(links_, change_.added.data(), change_.removed.data(), count(change_.added));
    }
    if (pricing_) pricing_->undo();
    return subtours == 1 && change_.gain > 0;
}

void Offspring::restart(const Change& first) {
    change_ = first;
    relink(links_, first.removed.data(), first.added.data(), count(first.added));
    if (!pricing_) return;
    pricing_->exchange(first.removed.data(), first.added.data(), count(first.added));
    pricing_->keep();
}

// What `other` gains on top of the offspring so far. With a pricing, gains do not add up: it is then kept
// only if more than half of its gain remains, and else the result is 0.
Cost Offspring::gainBeside(const Change& other) {
    if (!pricing_) return other.gain;
    const Cost gain = pricing_->exchange(other.removed.data(), other.added.data(), count(other.added));
    const bool holdsUp = 2 * gain > other.gain;
    if (!holdsUp) {
        pricing_->undo();
        return 0;
    }
    pricing_->keep();
    return gain;
}

void Offspring::combine(const Change& other) {
    const auto touched = [&](Stop stop) {
        return sorted(links_[stop][0], links_[stop][1]) != parent_->links[stop];
    };
    for (Edge edge : other.removed)
        if (touched(edge.a) || touched(edge.b)) return;
    const auto edges = change_.added.size();
    relink(links_, other.removed.data(), other.added.data(), count(other.added));
    change_.removed.insert(change_.removed.end(), other.removed.begin(), other.removed.end());
    if (const Cost gain = findSubtours() == 1 ? gainBeside(other) : 0; gain > 0) {
        change_.added.insert(change_.added.end(), other.added.begin(), other.added.end());
        change_.gain += gain;
    } else {
        relink(links_, other.added.data(), other.removed.data(), count(other.added));
        change_.removed.resize(edges);
    }
}

// The removed edges cut the parent's order into segments. This bisects without branches.
int Offspring::segmentOf(Stop stop) const {
    const int position = parent_->position[stop];
    const int* cut = cuts_.data();
    for (int span = count(cuts_); span > 1; span -= span / 2) cut += cut[span / 2] < position ? span / 2 : 0;
    return static_cast<int>(cut - cuts_.data());
}

// Labels each segment with its subtour, and returns how many there are.
int Offspring::findSubtours() {
    const Order& order = parent_->order;
    cuts_.assign({-1, count(order) - 1});
    for (Edge edge : change_.removed)
        if (const int place = parent_->placeOf(edge); place != count(order) - 1) cuts_.push_back(place);
    std::sort(cuts_.begin(), cuts_.end());

    subtourOf_.assign(cuts_.size() - 1, kNone);
    sizes_.clear();
    for (int start = 0; start < count(subtourOf_); ++start) {
        if (subtourOf_[start] != kNone) continue;
        int size = 0;
        Stop stop = order[cuts_[start] + 1], previous = links_[stop][0];
        for (int segment = start; subtourOf_[segment] == kNone; segment = segmentOf(stop)) {
            const int first = cuts_[segment] + 1, last = cuts_[segment + 1];
            subtourOf_[segment] = count(sizes_);
            size += last - first + 1;
            const bool forwards = order[first] == stop;
            const Stop exit = order[forwards ? last : first];
            if (last > first) previous = order[forwards ? last - 1 : first + 1];
            stop = links_[exit][links_[exit][0] == previous];
            previous = exit;
        }
        sizes_.push_back(size);
    }
    assert(std::accumulate(sizes_.begin(), sizes_.end(), 0) == count(order));
    return count(sizes_);
}

// Joins the smallest subtour to another by a 2-opt move. Returns false if every such move costs the whole
// gain.
bool Offspring::mergeSmallest() {
    int smallest = kNone;
    for (int subtour = 0; subtour < count(sizes_); ++subtour)
        if (sizes_[subtour] > 0 && (smallest == kNone || sizes_[subtour] < sizes_[smallest]))
            smallest = subtour;
    members_.clear();
    const auto order = parent_->order.begin();
    for (int segment = 0; segment < count(subtourOf_); ++segment)
        if (subtourOf_[segment] == smallest)
            members_.insert(members_.end(), order + (cuts_[segment] + 1), order + (cuts_[segment + 1] + 1));

    for (Stop stop : members_) isMember_[stop] = true;
    const auto [a, b, c, d, loss] = cheapestExchange();
    for (Stop stop : members_) isMember_[stop] = false;
    if (a == kNone) return false;

    const Edge removed[] = {{a, b}, {c, d}}, added[] = {{a, c}, {b, d}};
    relink(links_, removed, added, 2);
    for (Edge edge : removed) record(change_.removed, change_.added, edge);
    for (Edge edge : added) record(change_.added, change_.removed, edge);
    change_.gain += pricing_ ? pricing_->exchange(removed, added, 2) : -loss;

    const int joined = subtourOf_[segmentOf(c)];
    assert(joined != smallest);
    std::replace(subtourOf_.begin(), subtourOf_.end(), smallest, joined);
    sizes_[joined] += std::exchange(sizes_[smallest], 0);
    return true;
}

// Whether both of the stop's edges stay inside its cluster.
bool Offspring::isInner(Stop stop) const {
    const int cluster = problem_.cluster(stop);
    return problem_.cluster(links_[stop][0]) == cluster && problem_.cluster(links_[stop][1]) == cluster;
}

// The cheapest exchange between the members and the rest, of those that leave some gain.
Offspring::Exchange Offspring::cheapestExchange() const {
    Exchange best;
    best.loss = change_.gain;
    Shortlist shortlist(pricing_ ? kPricedExchanges : 1,
                        change_.gain + (pricing_ ? problem_.penalty / 8 : 0));
    listExchanges(shortlist);
    for (Exchange exchange : shortlist) {
        if (pricing_) exchange.loss = pricing_->lossOf(exchange.a, exchange.b, exchange.c, exchange.d);
        if (exchange.loss < best.loss) best = exchange;
    }
    return best;
}

void Offspring::listExchanges(Shortlist& shortlist) const {
    const bool mayCross = change_.gain > problem_.penalty / 2;
    // An exchange is seen from both ends of its edge, and a large subtour has many good ones, so sample.
    const int stride =
        mayCross || count(members_) < kFewestSampled ? 1 : 2 + count(members_) / kMembersPerStride;
    for (int index = 0; index < count(members_); index += stride) {
        const Stop a = members_[index];
        const Links& ofA = links_[a];
        const bool inner = isInner(a);
        Cost costsOfA[2] = {kInfinite, kInfinite};
        for (const auto& [costAc, c] : neighbours_.of(a)) {
            if (isMember_[c]) continue;
            const bool foreign = costAc >= problem_.penalty;
            if (foreign && inner && !mayCross) break;
            // That exchange would add two edges between clusters and remove none.
            if (foreign && inner && shortlist.bar() < problem_.penalty * 3 / 2 && isInner(c)) continue;
            if (costsOfA[0] == kInfinite) {
                costsOfA[0] = problem_.cost(a, ofA[0]);
                costsOfA[1] = problem_.cost(a, ofA[1]);
            }
            for (int side = 0; side < 2; ++side) {
                const Cost half = costAc - costsOfA[side];
                if (half >= shortlist.bar() && !foreign) continue;
                for (Stop d : links_[c]) {
                    const Cost loss = half + problem_.cost(ofA[side], d) - problem_.cost(c, d);
                    if (loss < shortlist.bar()) shortlist.add({a, ofA[side], c, d, loss});
                }
            }
        }
    }
}

// An edge that is both removed and added is no change.
void Offspring::record(std::vector<Edge>& into, std::vector<Edge>& opposite, Edge edge) {
    for (Edge& other : opposite) {
        if ((other.a == edge.a && other.b == edge.b) || (other.a == edge.b && other.b == edge.a)) {
            other = opposite.back();
            opposite.pop_back();
            return;
        }
    }
    into.push_back(edge);
}
