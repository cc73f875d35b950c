#include "directed/plan/dynamic_program.h"

#include <bitset>
#include <unordered_map>

namespace directed {

namespace {

using Set = std::uint32_t;
using Held = std::bitset<256>;  // the clauses that hold so far, among those that are not settled
constexpr int kMostLabels = 3'000'000;

Set setOf(Group group) { return (Set{1} << group.end) - (Set{1} << group.begin); }

// A path from the first stop.
struct Label {
    Set served;
    Stop last;
    Held held;
    Cost value;
    Time time;     // when service begins at the last stop
    int previous;  // the label that this one extends

    // Both must have served the same stops, and end at the same one.
    bool dominates(const Label& other) const {
        return value <= other.value && time <= other.time && (other.held & ~held).none();
    }
};

// Searches the tours that begin at one stop. A forward pass extends labels and checks the clauses. It drops a
// label if the lightest way to finish it, which ignores the clauses, cannot beat the best tour.
class DynamicProgram {
public:
    DynamicProgram(Search& search, Stop start)
        : search_(search),
          problem_(search.problem),
          n_(problem_.size()),
          all_(setOf({0, n_})),
          start_(start),
          needs_(n_) {
        assert(n_ <= kMostDynamicProgramStops);
        for (Stop stop = 0; stop < n_; ++stop)
            for (Stop other = 0; other < n_; ++other)
                if (problem_.precedence.precedes(other, stop)) needs_[stop] |= Set{1} << other;
        for (const auto* clauses : {&problem_.clauses, &problem_.hardInWeights})
            for (const Clause& clause : *clauses) {
                Set scope = 0;
                for (const Link& link : clause.links)
                    scope |= link.b.holds(start) ? all_ + 1 : setOf(link.a) | setOf(link.b);
                clauses_.push_back({&clause, scope});
            }
    }

    // Returns false if it gave up.
    bool run() {
        if (clauses_.size() > Held().size()) return false;
        rest_.assign((std::size_t{all_} + 1) * n_, kUnknown);
        labels_ = {{Set{1} << start_, start_, {}, 0, 0, kNone}};
        for (int index = 0; index < count(labels_); ++index) {
            if (count(labels_) > kMostLabels || (index % 1024 == 0 && search_.context.control.halted()))
                return false;
            const Label label = labels_[index];
            if (label.served == all_) close(index);
            for (Set left = nextStops(label.served, label.last); left != 0; left &= left - 1)
                extend(index, __builtin_ctz(left));
        }
        return true;
    }

private:
    static constexpr Cost kUnknown = -kInfinite;

    struct Watched {
        const Clause* clause;
        Set scope;  // it is settled when these are served; a bit beyond the stops stands for the way back
    };

    Set nextStops(Set served, Stop last) const {
        const Tree& tree = problem_.tree;
        int node = tree.parent(last);
        while (node != tree.root() && (setOf(tree.group(node)) & ~served) == 0) node = tree.parent(node);
        Set next = setOf(tree.group(node)) & ~served;
        if (!problem_.precedence.binds()) return next;
        for (Stop stop = 0; stop < n_; ++stop)
            if ((needs_[stop] & ~served) != 0) next &= ~(Set{1} << stop);
        return next;
    }

    // The least weight of the rest of the tour.
    Cost rest(Set served, Stop last) {
        Cost& least = rest_[std::size_t{served} * n_ + last];
        if (least != kUnknown) return least;
        least = served == all_ ? problem_.weight(last, start_) : kInfinite;
        for (Set left = nextStops(served, last); left != 0; left &= left - 1) {
            const Stop next = __builtin_ctz(left);
            least = std::min(least, problem_.weight(last, next) + rest(served | Set{1} << next, next));
        }
        return least;
    }

    // Takes one more arc. Returns false if that breaks a hard clause or misses a hard window.
    bool advance(Label& label, Stop next, Set served) const {
        label.value += problem_.weight(label.last, next);
        if (const auto& windows = problem_.windows) {
            label.time = windows->begin(label.last, label.time, next);
            const Score charge = windows->charge(windows->lateness(next, label.time));
            if (!charge.feasible()) return false;
            label.value += charge.value;
        }
        for (int index = 0; index < count(clauses_); ++index) {
            const auto [clause, scope] = clauses_[index];
            if ((scope & ~label.served) == 0) continue;
            for (const Link& link : clause->links)
                if (link.adjacent ? link.a.holds(label.last) && link.b.holds(next)
                                  : link.a.holds(next) && (setOf(link.b) & served) == 0)
                    label.held.set(index);
            if ((scope & ~served) != 0) continue;
            if (!label.held[index] && clause->hard()) return false;
            if (!label.held[index]) label.value += clause->price;
            label.held.reset(index);
        }
        label.served = served;
        label.last = next;
        return true;
    }

    bool mayBeatBest(Cost value) const {
        return value < kInfinite / 2 && Score{0, value} < search_.best().score;
    }

    void extend(int index, Stop next) {
        Label label = labels_[index];
        const Set served = label.served | Set{1} << next;
        const Cost toGo = rest(served, next);
        if (!mayBeatBest(label.value + problem_.weight(label.last, next) + toGo)) return;
        if (!advance(label, next, served) || !mayBeatBest(label.value + toGo)) return;
        label.previous = index;
        std::vector<int>& rivals = known_[std::size_t{served} * n_ + next];
        for (int rival : rivals)
            if (labels_[rival].dominates(label)) return;
        for (int rival : rivals)
            if (label.dominates(labels_[rival])) {
                labels_[rival] = label;
                return;
            }
        rivals.push_back(count(labels_));
        labels_.push_back(label);
    }

    void close(int index) {
        Label label = labels_[index];
        if (!advance(label, start_, 2 * all_ + 1) || !mayBeatBest(label.value)) return;
        Order order;
        for (; index != kNone; index = labels_[index].previous)
            order.insert(order.begin(), labels_[index].last);
        search_.offer({order, {0, label.value}});
    }

    Search& search_;
    const Problem& problem_;
    const int n_;
    const Set all_;
    const Stop start_;
    std::vector<Set> needs_;  // what must be served before each stop
    std::vector<Watched> clauses_;
    std::vector<Cost> rest_;
    std::vector<Label> labels_;  // by the number of stops served
    std::unordered_map<std::size_t, std::vector<int>> known_;
};

}  // namespace

bool solveByDynamicProgram(Search& search) {
    // Every tour can be read from the first stop that it serves of any one group at the top.
    const Tree& tree = search.problem.tree;
    Group starts{0, search.problem.hasDepot ? 1 : tree.stops()};
    for (int node : tree.children(tree.root()))
        if (tree.group(node).size() < starts.size()) starts = tree.group(node);
    for (Stop start = starts.begin; start < starts.end; ++start)
        if (!DynamicProgram(search, start).run()) return false;
    return true;
}

}  // namespace directed
