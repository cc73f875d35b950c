#include "directed/serve.h"

#include "caller.h"
#include "directed/large/guided.h"
#include "directed/plan/plan.h"
#include "directed/request.h"

namespace directed {

namespace {

// A tour to report if there is no time for any other. It keeps the clusters and the ranks, but ignores the
// clauses.
Order plainTour(const Problem& problem) {
    Order tour = identityOrder(problem.size());
    if (const std::vector<int>& ranks = problem.precedence.ranks(); !ranks.empty())
        std::stable_sort(tour.begin(), tour.end(), [&](Stop a, Stop b) { return ranks[a] < ranks[b]; });
    return tour;
}

Order inCallersNumbers(Order tour, const Tree& tree) {
    for (Stop& stop : tour) stop = tree.original(stop);
    return tour;
}

}  // namespace

void serve() {
    const RequestHeader header = readRequestHeader(stdin);
    Control control(header.seconds, header.useSpareTime);
    Request request = readRequest(stdin, header);
    watchCaller(control);
    Reporter reporter(control, header.target);
    Workers workers(header.threads);

    Problem& problem = request.problem;
    problem.weigh(control);
    const Neighbours neighbours = findNeighbours(problem, workers, control);
    Search search({problem, neighbours, control}, header.settings, workers, [&](const Tour& tour) {
        if (tour.score.feasible())
            reporter.better(tour.score.value + problem.offset, inCallersNumbers(tour.order, problem.tree));
    });
    for (const Order& order : {request.initial, plainTour(problem)})
        if (!order.empty()) search.offer({order, problem.score(order)});
    const bool proven = solve(search, reporter.stages());
    const Tour& best = search.best();
    if (best.score.broken == 0 && best.score.late > 0)
        reporter.nearest(inCallersNumbers(best.order, problem.tree));
    reporter.finish(proven && best.score.feasible());
}

void serveOnPoints() {
    const RequestHeader header = readRequestHeader(stdin);
    Control control(header.seconds, header.useSpareTime);
    const PointRequest request = readPointRequest(stdin, header);
    watchCaller(control);
    Reporter reporter(control, header.target);
    Workers workers(header.threads);
    solveFromGuide(request.whole, request.guide, request.initial, header.settings, workers, control,
                   reporter.stages(), [&](const Tour& tour) {
                       if (tour.score.feasible())
                           reporter.better(tour.score.value, inCallersNumbers(tour.order, *request.tree));
                   });
    reporter.finish(false);
}

}  // namespace directed
