#include "symmetric.h"

#include <utility>

#include "caller.h"
#include "core/renumber.h"
#include "plan/plan.h"
#include "protocol.h"
#include "request_header.h"

void serveSymmetric() {
    const RequestHeader header = readRequestHeader(stdin);
    Control control(header.seconds, header.useSpareTime);
    Problem problem = readSymmetricProblem(stdin, header.stops);
    Order initial = readItems<Stop>(stdin, header.hasInitial ? header.stops : 0);
    watchCaller(control);

    // The search numbers the stops along a curve. `original` leads back to the caller's numbers.
    const Order original = curveOrder(problem);
    problem = problem.restrictedTo(original);
    problem.hardenPenalty();
    if (!initial.empty()) {
        Order renumbered(original.size());
        for (Stop stop = 0; stop < problem.size(); ++stop) renumbered[original[stop]] = stop;
        for (Stop& stop : initial) stop = renumbered[stop];
    }

    // It is never destroyed, since its thread outlives an exception.
    Reporter& reporter = *new Reporter(control, header.target);
    Incumbent incumbent(problem, [&](Order order) {
        const Cost length = problem.baseLength(order);
        for (Stop& stop : order) stop = original[stop];
        reporter.better(length, std::move(order));
    });
    if (!initial.empty()) incumbent.offer(std::exchange(initial, {}));
    incumbent.offer(identityOrder(problem.size()));
    Workers workers(header.threads);
    problem.tabulate(workers);
    reporter.finish(!control.halted() &&
                    solve(problem, header.settings, workers, control, incumbent, reporter.stages()));
}
