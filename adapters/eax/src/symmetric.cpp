#include "symmetric.h"

#include <utility>

#include "caller.h"
#include "core/renumber.h"
#include "plan/plan.h"
#include "protocol.h"

void serveSymmetric() {
    const auto began = std::chrono::steady_clock::now();
    Request request = readRequest(stdin);
    Control control(request.seconds -
                    std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
    watchCaller(control);

    const Order original = curveOrder(request.problem);
    Problem problem = std::exchange(request.problem, {}).restrictedTo(original);
    problem.hardenPenalty();
    Order renumbered(original.size()), first(original.size());
    for (Stop stop = 0; stop < problem.size(); ++stop) renumbered[original[stop]] = first[stop] = stop;
    for (Stop& stop : request.initial) stop = renumbered[stop];

    // Never destroyed, since its thread outlives an exception.
    Reporter& reporter = *new Reporter(control, request.target);
    Incumbent incumbent(problem, [&](Order order) {
        const Cost length = problem.baseLength(order);
        for (Stop& stop : order) stop = original[stop];
        reporter.better(length, std::move(order));
    });
    if (!request.initial.empty()) incumbent.offer(request.initial);
    incumbent.offer(std::exchange(first, {}));
    renumbered = Order();
    Workers workers(request.threads);
    problem.tabulate(workers);
    reporter.finish(!control.halted() && solve(problem, request.settings, workers, control, incumbent));
}
