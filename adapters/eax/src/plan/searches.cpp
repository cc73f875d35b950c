#include "plan/searches.h"

#include "genetic/genetic.h"
#include "local/kicks.h"
#include "order/ordering.h"

namespace {

constexpr Neighbours::Shape kLocalNeighbours{6, 3, true};
constexpr int kLocalDepth = 6;
constexpr int kStopsPerPath = 2, kFewestPaths = 16, kMostPaths = 100;  // in a population

}  // namespace

WindowSearch localSearch(const Job& job, double kicksPerStop) {
    return [&job, kicksPerStop](const Problem& part, Incumbent& best, Workers& workers, Random& random) {
        const Neighbours neighbours(part, kLocalNeighbours, workers);
        LinKernighan search(part, neighbours, job.control, kLocalDepth);
        search.optimise(best.order(), random);
        chainKicks(part, neighbours, search, std::llround(kicksPerStop * part.size()), random, job.control);
        best.offer(search.tour.order());
    };
}

WindowSearch geneticSearch(const Job& job, int size, int broods) {
    return [&job, size, broods](const Problem& part, Incumbent& best, Workers& workers, Random& random) {
        Genetic(part, workers, job.control, best, broods * job.settings.offspring, kHastyPace)
            .run(size, random, Genetic::OnSkeleton);
    };
}

WindowSearch pathSearch(const Job& job) {
    return [&job](const Problem& part, Incumbent& best, Workers& workers, Random& random) {
        const int size = std::clamp(part.size() / kStopsPerPath, kFewestPaths, kMostPaths);
        Genetic(part, workers, job.control, best, job.settings.offspring, kPathPace)
            .run(job.population(size), random, Genetic::Afresh);
    };
}

WindowSearch orderSearch(const Job& job, int size) {
    return [&job, size](const Problem& part, Incumbent& best, Workers& workers, Random& random) {
        if (part.clusters < kFewestOrderedClusters) return;
        Ordering(part, workers, job.control, best)
            .run(size, job.settings.offspring, kHastyOrderPace, Genetic::OnSkeleton, random);
    };
}
