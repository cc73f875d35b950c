#include "plan/searches.h"

#include "local/kicks.h"
#include "order/ordering.h"
#include "plan/paces.h"

namespace {

constexpr Neighbours::Shape kLocalNeighbours = [] {
    Neighbours::Shape shape;
    shape.own = 6;
    shape.foreign = 3;
    shape.quadrants = true;
    return shape;
}();
constexpr int kLocalDepth = 6;
constexpr int kStopsPerPath = 2, kFewestPaths = 16, kMostPaths = 100;  // in a population

// One run on the path through a cluster, with a population that grows with its stops.
WindowSearch pathSearch(const Job& job) {
    return [&job](const Problem& part, Incumbent& best, Workers& workers, Random& random) {
        const int size = std::clamp(part.size() / kStopsPerPath, kFewestPaths, kMostPaths);
        Genetic(part, workers, job.control, best, job.settings.offspring, kPathPace)
            .run(job.population(size), random, Genetic::Afresh);
    };
}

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

WindowSearch orderSearch(const Job& job, int size) {
    return [&job, size](const Problem& part, Incumbent& best, Workers& workers, Random& random) {
        if (part.clusters < kFewestOrderedClusters) return;
        Ordering(part, workers, job.control, best)
            .run(size, job.settings.offspring, kHastyOrderPace, Genetic::OnSkeleton, random);
    };
}

void evolvePaths(Job& job, int least, int most) {
    job.log.run("evolvePaths", "the end search now and then misses the best path through a cluster",
                [&] { job.sweeps.overEachCluster(least, most, job.random, pathSearch(job)); });
}

void evolveLargeClusters(Job& job, int least, int windowStops, int size) {
    job.log.run("evolveLargeClusters", "small windows cheaply mend what a run lost in one place", [&] {
        job.sweeps.overLargeClusters(least, windowStops, job.random,
                                     geneticSearch(job, job.population(size)));
    });
}
