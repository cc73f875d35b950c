#include "plan/stop_search.h"

StopSearch::StopSearch(Job& job, Effort effort, Effort endsEffort)
    : job_(job),
      effort_(effort),
      // A smaller brood keeps the tours diverse for longer, and so makes up for less patience.
      genetic_(job.problem, job.workers, job.control, job.incumbent,
               effort == Effort::Brief ? (job.settings.offspring + 1) / 2 : job.settings.offspring,
               effort == Effort::Brief ? kBriefPace : kThoroughPace) {
    if (suitsEndSearch(job.problem)) ends_.emplace(job.problem, genetic_.neighbours(), endsEffort);
    genetic_.showToursTo(endsObserver());
}

Genetic::Observer StopSearch::endsObserver() {
    if (!ends_) return {};
    return [this](const Order& tour) { ends_->offer(tour); };
}

Cost StopSearch::evolveStops(int size, const Genetic::Observer& observer) {
    if (observer) genetic_.showToursTo(observer);
    const Cost reached = genetic_.run(job_.population(size), job_.random, Genetic::Afresh);
    genetic_.showToursTo(endsObserver());
    return reached;
}

void StopSearch::searchEnds() {
    assert(ends_);
    const std::vector<Order> tours =
        ends_->toursNear(job_.incumbent.order(), job_.problem.ring, job_.random, job_.workers, job_.control);
    genetic_.merge(tours, job_.random);
}

void StopSearch::varyCrossings() {
    assert(job_.problem.clusters > 1);
    const int variants = std::min(kTuning.mostVariants,
                                  kTuning.fewestVariants + job_.problem.size() / kTuning.stopsPerVariant);
    genetic_.varyCrossings(job_.population(effort_ == Effort::Brief ? variants / 2 : variants), job_.random);
}

void StopSearch::refineEnds() {
    if (job_.problem.clusters < 2) return;
    for (Cost before = kInfinite; job_.incumbent.length() < before && !job_.control.halted();) {
        before = job_.incumbent.length();
        if (ends_) searchEnds();
        varyCrossings();
    }
}
