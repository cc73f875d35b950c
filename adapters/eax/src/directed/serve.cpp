#include "directed/serve.h"

#include "caller.h"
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

}  // namespace

void serve() {
    const RequestHeader header = readRequestHeader(stdin);
    Control control(header.seconds);
    Request request = readRequest(stdin, header);
    watchCaller(control);
    Reporter reporter(control, header.target);
    Workers workers(header.threads);

    Problem& problem = request.problem;
    problem.weigh(control);
    const Neighbours neighbours = findNeighbours(problem, workers, control);
    Search search({problem, neighbours, control}, header.settings, workers, [&](const Tour& tour) {
        if (tour.score.broken > 0) return;
        Order order = tour.order;
        for (Stop& stop : order) stop = problem.tree.original(stop);
        reporter.better(tour.score.value + problem.offset, std::move(order));
    });
    for (const Order& order : {request.initial, plainTour(problem)})
        if (!order.empty()) search.offer({order, problem.score(order)});
    const bool proven = solve(search, reporter.stages());
    reporter.finish(proven && search.best().score.broken == 0);
}

}  // namespace directed
