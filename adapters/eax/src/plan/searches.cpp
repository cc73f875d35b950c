#include "plan/searches.h"

#include "local/kicks.h"
#include "order/ordering.h"
#include "plan/shapes.h"

namespace {

constexpr int kLocalDepth = 6;
constexpr Neighbours::Shape kLocalNeighbours = [] {
    Neighbours::Shape shape;
    shape.own = 6;
    shape.foreign = 3;
    shape.quadrants = true;
    return shape;
}();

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

WindowSearch orderSearch(const Job& job, int size, Genetic::Start start) {
    return [&job, size, start](const Problem& part, Incumbent& best, Workers& workers, Random& random) {
        if (part.clusters < kFewestOrderedClusters) return;
        SymmetricPaths paths(part, workers, PathTables::Known::Middling);
        searchOrder(paths, {size, job.settings.offspring, kHastyOrderPace, start}, best, random, workers,
                    job.control);
    };
}

void evolvePaths(Job& job, PathKeys& evolved) {
    const auto isNew = [&](const Order& path) {
        const int inside = count(path) - 2;
        if (inside < kTuning.fewestPathStops || inside > kTuning.mostPathStops) return false;
        const Links ends = sorted(path.front(), path.back());
        return evolved.insert({ends[0], ends[1], job.problem.length(path)}).second;
    };
    const auto search = [&](const Problem& part, Incumbent& best, Workers& workers, Random& random) {
        const int size = std::clamp(part.size() / kTuning.stopsPerPathTour, kTuning.fewestPathTours,
                                    kTuning.mostPathTours);
        Genetic(part, workers, job.control, best, job.settings.offspring, kPathPace)
            .run(job.population(size), random, Genetic::Afresh);
    };
    job.sweeps.overEachCluster(isNew, job.random, search);
}

void evolveLargeClusters(Job& job, int least, int size) {
    job.sweeps.overLargeClusters(least, kTuning.mostPathStops, job.random,
                                 geneticSearch(job, job.population(size)));
}

void sweepOrder(Job& job, int size) {
    const WindowSearch search = orderSearch(job, size, Genetic::OnSkeleton);
    const int clusters = affordableClusters(job.problem, kTuning.windowClusters);
    job.sweeps.overClusters(clusters, job.random, search);
    if (size > 0 && clusters < job.problem.clusters)
        job.sweeps.overLongJunctions(clusters, job.random, search);
}
