#include "plan/stop_search.h"

#include "ends/end_search.h"
#include "plan/shapes.h"

StopSearch::StopSearch(Job& job, Effort effort)
    : job_(job),
      effort_(effort),
      // A smaller brood keeps the tours diverse for longer, and so makes up for less patience.
      genetic_(job.problem, job.workers, job.control, job.incumbent,
               effort == Effort::Brief ? (job.settings.offspring + 1) / 2 : job.settings.offspring,
               effort == Effort::Brief ? kBriefPace : kThoroughPace) {
    if (suitsEndSearch(job.problem))
        paths_.emplace(job.problem, job.workers, PathTables::Known::All);
    else if (suitsOrderRuns(job.problem))
        paths_.emplace(job.problem, job.workers, PathTables::Known::Middling);
    if (paths_) genetic_.showToursTo([this](const Order& tour) { paths_->tables.offer(tour); });
}

Cost StopSearch::evolveStops(int size) {
    return genetic_.run(job_.population(size), job_.random, Genetic::Afresh);
}

bool StopSearch::canEvolveOrder() const {
    return paths_ && !job_.problem.ring && job_.problem.clusters > kMostClustersInSubsets;
}

Cost StopSearch::evolveOrder(int size) {
    assert(canEvolveOrder());
    const int children = std::max(1, static_cast<int>(kTuning.orderBrood * job_.settings.offspring));
    const OrderRun run{job_.population(size), children, kThoroughOrderPace, Genetic::Afresh};
    const bool reached = searchOrder(*paths_, run, job_.incumbent, job_.random, job_.workers, job_.control);
    return reached ? job_.incumbent.length() : kInfinite;
}

void StopSearch::searchEnds() {
    const int expansions = effort_ == Effort::Brief ? kTuning.briefExpansions : kThoroughExpansions;
    genetic_.merge(toursWithBestEnds(*paths_, job_.incumbent.order(), expansions, job_.workers, job_.control),
                   job_.random);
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
        if (canEvolveOrder()) evolveOrder(kTuning.firstOrderTours);
        if (suitsEndSearch(job_.problem)) searchEnds();
        varyCrossings();
    }
}
