#include "plan/windows.h"

#include "plan/rules.h"

namespace {

constexpr int kMostTighteningRounds = 8;

class WindowTightening {
public:
    WindowTightening(Problem& problem, Cost affordable)
        : problem_(problem),
          timing_(*problem.timing),
          n_(problem.n),
          soonest_(timing_.soonest),
          deadline_(timing_.deadline),
          quickest_(timing_.quickest) {
        problem.precedes.resize(n_, Flags(n_));
        const Cost grace =
            timing_.latePrice == kHard ? 0 : std::min(affordable / timing_.latePrice, kEndOfTime);
        soonest_ = timing_.earliest;
        deadline_.clear();
        for (Cost latest : timing_.latest) deadline_.push_back(std::min(latest + grace, kEndOfTime));
    }

    bool run(Effort& effort) {
        findQuickest(effort);
        for (int round = 0; round < kMostTighteningRounds && changed_; ++round) {
            changed_ = false;
            findPrecedences();
            if (!barArcs(problem_)) return false;
            barLateArcs(effort);
            if (!narrowWindows()) return false;
            effort.spend(std::int64_t{30} * n_ * n_);
        }
        return true;
    }

private:
    bool isOpen(int from, int to) const { return from != to && problem_.cost(from, to) != kBarred; }

    // By the method of Floyd and Warshall.
    void findQuickest(Effort& effort) {
        quickest_.assign(n_, Timing::Times(n_, kEndOfTime));
        for (int from = 0; from < n_; ++from)
            for (int to = 0; to < n_; ++to)
                if (isOpen(from, to)) quickest_[from][to] = timing_.travel[from][to];
        for (int middle = 1; middle < n_; ++middle) {
            const Timing::Times& onward = quickest_[middle];
            for (Timing::Times& row : quickest_) {
                const Cost there = row[middle];
                for (int to = 0; to < n_; ++to) row[to] = std::min(row[to], there + onward[to]);
            }
            effort.spend(n_ * n_ / 2);
        }
    }

    void findPrecedences() {
        for (int a = 1; a < n_; ++a) {
            for (int b = 1; b < n_; ++b) {
                if (a == b || problem_.precedes[a][b] || soonest_[b] + quickest_[b][a] <= deadline_[a])
                    continue;
                problem_.precedes[a][b] = true;
                changed_ = true;
            }
        }
    }

    // An arc is barred if it is too slow, or if some third stop fits neither before it nor after it.
    void barLateArcs(Effort& effort) {
        for (int from = 0; from < n_; ++from) {
            for (int to = 0; to < n_; ++to) {
                if (!isOpen(from, to)) continue;
                const Cost arrival = std::max(soonest_[from] + timing_.travel[from][to], soonest_[to]);
                const Cost lastStart =
                    from == 0 ? -1 : std::min(deadline_[from], deadline_[to] - timing_.travel[from][to]);
                bool fits = arrival <= deadline_[to];
                for (int third = 1; fits && third < n_; ++third) {
                    const bool after = to != 0 && arrival + quickest_[to][third] <= deadline_[third];
                    fits = after || third == from || third == to ||
                           soonest_[third] + quickest_[third][from] <= lastStart;
                }
                effort.spend(n_);
                if (fits) continue;
                problem_.bar(from, to);
                changed_ = true;
            }
        }
    }

    // A stop is reached by some arc and after all that precede it, and it is left in time for all that
    // follow.
    bool narrowWindows() {
        Timing::Times shortestLeg(n_, kEndOfTime);
        for (int from = 0; from < n_; ++from)
            for (int to = 0; to < n_; ++to)
                if (isOpen(from, to))
                    shortestLeg[from] = std::min(shortestLeg[from], timing_.travel[from][to]);
        for (int stop = 1; stop < n_; ++stop) {
            Cost byArc = kEndOfTime;
            Cost forArc = -1;
            Cost legsBefore = shortestLeg[0];
            Cost legsAfter = shortestLeg[stop];
            Cost soonest = std::max(soonest_[stop], quickest_[0][stop]);
            Cost deadline = std::min(deadline_[stop], deadline_[0] - quickest_[stop][0]);
            for (int other = 0; other < n_; ++other) {
                if (isOpen(other, stop))
                    byArc = std::min(byArc, soonest_[other] + timing_.travel[other][stop]);
                if (isOpen(stop, other))
                    forArc = std::max(forArc, deadline_[other] - timing_.travel[stop][other]);
                if (problem_.precedes[other][stop]) {
                    soonest = std::max(soonest, soonest_[other] + quickest_[other][stop]);
                    legsBefore = cappedSum(legsBefore, shortestLeg[other]);
                } else if (problem_.precedes[stop][other]) {
                    deadline = std::min(deadline, deadline_[other] - quickest_[stop][other]);
                    legsAfter = cappedSum(legsAfter, shortestLeg[other]);
                }
            }
            soonest = std::max({soonest, byArc, legsBefore});
            deadline = std::min({deadline, forArc, deadline_[0] - legsAfter});
            if (soonest > deadline) return false;
            // A deadline that is still far from any arrival is not worth another round.
            changed_ |= soonest > soonest_[stop] || (deadline < deadline_[stop] && deadline < kEndOfTime / 2);
            soonest_[stop] = soonest;
            deadline_[stop] = deadline;
        }
        return true;
    }

    Problem& problem_;
    Timing& timing_;
    const int n_;
    Timing::Times& soonest_;
    Timing::Times& deadline_;
    std::vector<Timing::Times>& quickest_;
    bool changed_ = true;
};

}  // namespace

bool tightenWindows(Problem& problem, Cost affordable, Effort& effort) {
    assert(problem.directed && affordable >= 0);
    return WindowTightening(problem, affordable).run(effort);
}

// That is so if no stop of the cluster has a window, and each leg inside takes the service at its first stop
// plus a time in proportion to its cost.
bool cheapestIsQuickest(const Problem& problem, int cluster) {
    const Timing& timing = *problem.timing;
    const Ints& stops = problem.groups.stops(cluster);
    Fixed time = 0;  // the proportion is time / cost, once cost is not 0
    Fixed cost = 0;
    for (int from : stops) {
        if (timing.earliest[from] > 0 || timing.latest[from] < kEndOfTime) return false;
        int first = -1;
        for (int to : stops) {
            if (to == from || problem.cost(from, to) == kBarred) continue;
            if (first < 0) first = to;
            const Fixed slower = timing.travel[from][to] - timing.travel[from][first];
            const Fixed dearer = problem.cost(from, to) - problem.cost(from, first);
            if (cost == 0) {
                time = slower;
                cost = dearer;
            }
            if (slower * dearer < 0 || (dearer == 0 && slower != 0) || slower * cost != dearer * time)
                return false;
        }
    }
    return true;
}
