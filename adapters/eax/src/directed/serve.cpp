#include "directed/serve.h"

#include <numeric>

#include "caller.h"
#include "directed/plan/plan.h"
#include "directed/request.h"

namespace directed {

namespace {

// A tour to report if there is no time for any other. It keeps the clusters and the ranks, but ignores the
// clauses.
Order plainTour(const Problem& problem) {
    Order tour(problem.size());
    std::iota(tour.begin(), tour.end(), 0);
    if (const std::vector<int>& ranks = problem.precedence.ranks(); !ranks.empty())
        std::stable_sort(tour.begin(), tour.end(), [&](Stop a, Stop b) { return ranks[a] < ranks[b]; });
    return tour;
}

}  // namespace

void serve() {
    const auto began = std::chrono::steady_clock::now();
    Request request = readRequest(stdin);
    Control control(request.seconds -
                    std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
    watchCaller(control);
    Reporter reporter(control, request.target);
    Workers workers(request.threads);

    Problem& problem = request.problem;
    problem.weigh(control);
    const Neighbours neighbours = findNeighbours(problem, workers, control);
    Search search({problem, neighbours, control}, request.options, workers, [&](const Tour& tour) {
        if (tour.score.broken > 0) return;
        Order order = tour.order;
        for (Stop& stop : order) stop = problem.tree.original(stop);
        reporter.better(tour.score.value + problem.offset, std::move(order));
    });
    for (const Order& order : {request.initial, plainTour(problem)})
        if (!order.empty()) search.offer({order, problem.score(order)});
    const bool proven = solve(search);
    reporter.finish(proven && search.best().score.broken == 0);
}

}  // namespace directed
