// What the stages of the directed search share: the problem, the options, the threads, and the best tour so
// far.
#pragma once

#include "core/settings.h"
#include "core/stage_log.h"
#include "directed/stops/annealing.h"
#include "directed/stops/sections.h"

namespace directed {

inline void join(std::vector<Tour>& tours, const std::vector<Tour>& more) {
    tours.insert(tours.end(), more.begin(), more.end());
}

// Keeps the best few tours that differ in score, the best first.
inline void keepBest(std::vector<Tour>& tours, int most) {
    std::stable_sort(tours.begin(), tours.end(),
                     [](const Tour& a, const Tour& b) { return a.score < b.score; });
    tours.erase(std::unique(tours.begin(), tours.end(),
                            [](const Tour& a, const Tour& b) { return a.score == b.score; }),
                tours.end());
    if (!tours.empty() && tours.back().score == kWorst) tours.pop_back();
    tours.resize(std::min(count(tours), most));
}

class Search {
public:
    using Listener = std::function<void(const Tour&)>;

    Search(const Context& shared, const Settings& chosen, Workers& pool, Listener onBetter)
        : context(shared),
          problem(shared.problem),
          options(chosen),
          workers(pool),
          random(chosen.seed),
          onBetter_(std::move(onBetter)) {}

    const Tour& best() const { return best_; }
    // The sum of all improvements, as one number for the scheduler.
    Cost gained() const { return gained_; }
    // Whether the best tour meets the lower bound, and is therefore optimal.
    bool atFloor() const { return best_.score == Score{0, problem.floor}; }
    bool over() const { return context.control.halted() || atFloor(); }

    // Keeps the tour if it is the best so far, and returns whether it was.
    bool offer(const Tour& tour) {
        if (!(tour.score < best_.score)) return false;
        assert(tour.score == problem.score(tour.order));
        // A step towards keeping the hard rules counts as much as many arcs.
        const bool nearer = tour.score.broken != best_.score.broken || tour.score.late != best_.score.late;
        gained_ +=
            nearer ? static_cast<Cost>(std::min(10 * loss, 1e12)) + 1 : best_.score.value - tour.score.value;
        best_ = tour;
        onBetter_(best_);
        return true;
    }

    // Offers the tour. Under rules the better of it and the best then takes the other's better sections, so
    // that a time limit which cuts a turn short wastes none of its tours.
    void merge(const Tour& tour) {
        const Order former = best_.order;
        const Order& donor = offer(tour) ? former : tour.order;
        if (!problem.hasDepot || !problem.hasRulesBeyondArcs() || donor.empty()) return;
        Tour mixed = best_;
        takeBetterSections(problem, mixed, donor);
        offer(mixed);
    }

    // Runs `make(task, random, thread)` in parallel and merges the tours in order, so threads change nothing.
    // A tour is empty if the search ended before it.
    template <typename Make>
    std::vector<Tour> makeTours(int tasks, Make make) {
        std::vector<Tour> tours(tasks);
        std::vector<char> made(tasks);
        std::mutex mutex;
        int offered = 0;
        std::atomic<bool> ended = over();
        const std::uint64_t seed = random.next();
        workers.forEach(tasks, [&](int task, int thread) {
            Random own(seed, task);
            if (!ended) tours[task] = make(task, own, thread);
            const std::lock_guard lock(mutex);
            made[task] = true;
            for (; offered < tasks && made[offered]; ++offered) merge(tours[offered]);
            ended = over();
        });
        return tours;
    }

    // Temperatures are given in typical losses.
    Cooling cooling(double steps, double hot, double cold) const {
        Cooling cooling;
        cooling.steps = static_cast<int>(std::min(steps * options.effort, 1e9));
        cooling.hot = hot * loss;
        cooling.cold = cold * loss;
        return cooling;
    }

    const Context context;
    const Problem& problem;
    const Settings options;
    Workers& workers;
    Random random;
    double loss = 1;  // the typical loss, which is the scale of temperatures

private:
    Listener onBetter_;
    Tour best_;
    Cost gained_ = 0;
};

}  // namespace directed
