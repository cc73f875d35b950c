#include "search/labelling.h"

#include <map>

#include "search/labels.h"

namespace {

using Word = Labels::Word;
using Bits = std::vector<Word>;

constexpr int kUrgentStops = 6;  // so many of the stops still to come are checked against the clock

bool hasBit(const Word* bits, int at) { return bits[at >> 6] >> (at & 63) & 1; }
void setBit(Bits& bits, int at) { bits[at >> 6] |= Word{1} << (at & 63); }

bool includes(const Word* bits, const Bits& part) {
    for (int word = 0; word < sizeOf(part); ++word)
        if (part[word] & ~bits[word]) return false;
    return true;
}

class Labelling {
public:
    Labelling(const Problem& problem, const ArcBounds& bounds, Goal& goal)
        : problem_(problem),
          timing_(*problem.timing),
          bounds_(bounds),
          goal_(goal),
          words_((problem.n + sizeOf(problem.clauses) + 63) / 64) {
        findRequirements();
        findClauses();
    }

    Cost run(int width, Effort& effort) {
        Labels labels(words_, width);
        state_.assign(words_, 0);
        setBit(state_, 0);
        Label start{};
        start.travelBound = bounds_.base;
        labels.add(start, state_.data());
        Cost bound = kLargestCost;
        for (int length = 1; length < problem_.n; ++length) {
            Labels longer(words_, width);
            for (int at = 0; at < labels.size(); ++at) effort.spend(extend(labels, at, longer));
            longer.trim();
            bound = std::min(bound, longer.leastDropped());
            labels = std::move(longer);
            std::vector<Step>& steps = steps_.emplace_back();
            steps.reserve(labels.size());
            for (int at = 0; at < labels.size(); ++at) steps.push_back({labels[at].last, labels[at].parent});
        }
        for (int at = 0; at < labels.size(); ++at)
            if (labels[at].bound < goal_.cutoff()) offerTour(at);
        return std::min(bound, goal_.cutoff());
    }

private:
    struct Step {
        int stop, parent;
    };
    struct Lead {
        int clause, stop;  // the clause holds if this stop is still to come
    };

    void findRequirements() {
        const int n = problem_.n;
        members_.assign(problem_.groups.size(), Bits(words_));
        for (int group = 0; group < problem_.groups.size(); ++group)
            for (int stop : problem_.groups.stops(group)) setBit(members_[group], stop);
        earlier_.assign(n, Bits(words_));
        urgent_.resize(n);
        for (int stop = 0; stop < n; ++stop) {
            for (int other = 1; other < n; ++other) {
                if (problem_.precedes[other][stop]) {
                    setBit(earlier_[stop], other);
                } else if (other != stop && timing_.deadline[other] < kEndOfTime) {
                    urgent_[stop].push_back(other);
                }
            }
            sortBy(urgent_[stop],
                   [&](int other) { return timing_.deadline[other] - timing_.quickest[stop][other]; });
        }
    }

    void findClauses() {
        leads_.resize(problem_.n);
        for (int clause = 0; clause < sizeOf(problem_.clauses); ++clause) {
            for (const Link& link : problem_.clauses[clause].links) {
                const Ints& later = problem_.groups.stops(link.b);
                for (int from : problem_.groups.stops(link.a)) {
                    if (link.before) leads_[from].push_back({clause, later[0]});
                    for (int at = 0; !link.before && at < sizeOf(later); ++at)
                        keptByArc_[{from, later[at]}].push_back(clause);
                }
            }
        }
    }

    // Adds each way to go on from a label, and returns the work that this took.
    int extend(const Labels& labels, int at, Labels& longer) {
        const Label& label = labels[at];
        const Word* visited = labels.state(at);
        const Cost cutoff = goal_.cutoff();
        int work = 0;
        for (const auto& [to, reduced] : bounds_.arcs[label.last]) {
            work += 5;
            if (hasBit(visited, to) || !includes(visited, earlier_[to])) continue;
            // A cluster is left only when it is complete.
            if (!includes(visited, members_[problem_.groups.siblings(label.last, to).first])) continue;
            Label next;
            next.time = timing_.begins(label.time, label.last, to);
            if (next.time > timing_.deadline[to]) continue;
            const Cost price = timing_.priceOf(next.time, to);
            next.lateCost = cappedSum(label.lateCost, price);
            next.cost = cappedSum(cappedSum(label.cost, price), problem_.cost(label.last, to));
            next.travelBound = label.travelBound + reduced;
            next.bound = std::max(next.cost, cappedSum(roundedUp(next.travelBound), next.lateCost));
            if (next.bound >= cutoff) continue;
            next.bound = cappedSum(next.bound, priceToCome(visited, to, next.time));
            if (next.bound >= cutoff) continue;
            next.last = to;
            next.parent = at;
            advanceState(visited, label.last, to);
            longer.add(next, state_.data());
            work += 100 + 10 * sizeOf(leads_[to]);
        }
        return work;
    }

    // The least that the most urgent stops will pay for lateness; kLargestCost if one misses its deadline.
    Cost priceToCome(const Word* visited, int from, Cost now) const {
        Cost price = 0;
        int left = kUrgentStops;
        for (int stop : urgent_[from]) {
            if (hasBit(visited, stop)) continue;
            const Cost arrival = now + timing_.quickest[from][stop];
            if (arrival > timing_.deadline[stop]) return kLargestCost;
            if (timing_.latePrice == kHard || --left == 0) break;
            price = cappedSum(price, timing_.priceOf(arrival, stop));
        }
        return price;
    }

    void advanceState(const Word* visited, int from, int to) {
        state_.assign(visited, visited + words_);
        setBit(state_, to);
        for (const Lead& lead : leads_[to])
            if (!hasBit(visited, lead.stop)) setBit(state_, problem_.n + lead.clause);
        if (const auto kept = keptByArc_.find({from, to}); kept != keptByArc_.end())
            for (int clause : kept->second) setBit(state_, problem_.n + clause);
    }

    // The goal adds the return to the depot and the prices of the clauses, and checks the tour.
    void offerTour(int at) {
        Ints tour(problem_.n);
        for (int place = problem_.n - 1; place > 0; --place) {
            tour[place] = steps_[place - 1][at].stop;
            at = steps_[place - 1][at].parent;
        }
        goal_.offer(tour, problem_.objective(tour));
    }

    const Problem& problem_;
    const Timing& timing_;
    const ArcBounds& bounds_;
    Goal& goal_;
    const int words_;
    std::vector<Bits> members_;  // of each group
    std::vector<Bits> earlier_;  // for each stop, those that must come before it
    std::vector<Ints> urgent_;   // for each stop, those that may follow it, the most pressing deadline first
    std::vector<std::vector<Lead>> leads_;           // the `before` links that begin at each stop
    std::map<std::pair<int, int>, Ints> keptByArc_;  // the clauses that each arc keeps
    std::vector<std::vector<Step>> steps_;           // how each label of each length came about
    Bits state_;
};

}  // namespace

Cost searchLabels(const Problem& problem, const ArcBounds& bounds, int width, Goal& goal, Effort& effort) {
    assert(problem.timing && sizeOf(problem.timing->deadline) == problem.n);
    return Labelling(problem, bounds, goal).run(width, effort);
}
