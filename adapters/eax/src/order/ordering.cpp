#include "order/ordering.h"

#include "order/descent.h"
#include "order/estimates.h"

bool searchOrder(SymmetricPaths& paths, const OrderRun& run, Incumbent& incumbent, Random& random,
                 Workers& workers, const Control& control) {
    assert(!paths.problem.ring && paths.problem.clusters >= kFewestOrderedClusters);
    if (control.halted()) return false;
    paths.tables.update(incumbent.order(), workers, control);
    if (control.halted()) return false;
    const Order before = paths.clusters.orderOf(incumbent.order());
    const Estimates estimates(paths.problem, paths.neighbours, paths.tables, before, workers);
    const Junctions& junctions = estimates.junctions();
    const OrderLayout layout(paths.tables, junctions);
    const Neighbours candidates = estimates.candidates();
    const Pricer pricer{
        [&](const Order& order) { return std::make_unique<PricedOrder>(layout, order); },
        [&](const Order& order, Random& own) { return descend(layout, candidates, order, own, control); }};

    Incumbent best(junctions.coarse());
    const Order present = pricer.descend(before, random);
    if (!best.offer(present, pricer.price(present)->length())) return false;
    Genetic genetic(junctions.coarse(), candidates, pricer, workers, control, best, run.children, run.pace);
    const Cost reached = genetic.run(run.size, random, run.start);
    incumbent.offer(PricedOrder(layout, best.order()).tourFrom(best.order().front()));
    return reached == best.length();
}
