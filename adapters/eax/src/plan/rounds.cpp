#include "plan/rounds.h"

#include "large/gaps.h"

namespace {

constexpr int kMostVariants = 60;          // the population that varies the edges between clusters
constexpr double kMingledCrossing = 0.75;  // of the mean edge

}  // namespace

bool clustersMingle(const Job& job) {
    const double edgesThatCross = static_cast<double>(job.problem.clusters) / job.problem.size();
    return gapsOf(job.problem, job.incumbent.order()).crossings < kMingledCrossing * edgesThatCross;
}

Rounds::Rounds(Job& job, Effort effort)
    : job_(job),
      effort_(effort),
      // A smaller brood keeps the tours diverse for longer, and so makes up for less patience.
      genetic_(job.problem, job.workers, job.control, job.incumbent,
               effort == Effort::Brief ? (job.settings.offspring + 1) / 2 : job.settings.offspring,
               effort == Effort::Brief ? kBriefPace : kThoroughPace) {
    if (!suitsEndSearch(job.problem)) return;
    ends_.emplace(job.problem, genetic_.neighbours(), effort);
    genetic_.showToursTo([this](const Order& tour) { ends_->offer(tour); });
}

Cost Rounds::evolveStops(int size, const std::string& why) {
    Cost reached = kInfinite;
    job_.log.run("evolveStops", why + "; population " + std::to_string(size),
                 [&] { reached = genetic_.run(size, job_.random, Genetic::Afresh); });
    return reached;
}

void Rounds::searchEnds() {
    genetic_.merge(
        ends_->toursNear(job_.incumbent.order(), job_.problem.ring, job_.random, job_.workers, job_.control),
        job_.random);
}

Cost Rounds::run(int size, const std::string& why) {
    const Cost reached = evolveStops(size, why);
    refine(size);
    return reached;
}

void Rounds::refine(int mostVariants) {
    const int usual = std::min(kMostVariants, 10 + job_.problem.size() / 20);
    const int variants = std::min(mostVariants, effort_ == Effort::Brief ? usual / 2 : usual);
    const int patience = searchesEnds() ? 1 : 2;
    for (int fruitless = 0; job_.problem.clusters > 1 && fruitless < patience && !job_.control.halted();) {
        const Cost before = job_.incumbent.length();
        if (searchesEnds())
            job_.log.run("searchEnds", "the paths through the clusters fit in a table",
                         [&] { searchEnds(); });
        job_.log.run("varyCrossings", "other edges between the clusters may be better",
                     [&] { genetic_.varyCrossings(variants, job_.random); });
        fruitless = job_.incumbent.length() < before ? 0 : fruitless + 1;
    }
}
