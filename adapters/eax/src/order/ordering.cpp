#include "order/ordering.h"

#include "order/descent.h"
#include "order/estimates.h"

namespace {

constexpr Neighbours::Shape kNeighbours = [] {
    Neighbours::Shape shape{};
    shape.own = 8;
    shape.foreign = 2;
    shape.quadrants = true;
    shape.mostForeign = 2;
    return shape;
}();

}  // namespace

Ordering::Ordering(const Problem& problem, Workers& workers, const Control& control, Incumbent& incumbent)
    : problem_(problem),
      workers_(workers),
      control_(control),
      incumbent_(incumbent),
      neighbours_(problem, kNeighbours, workers),
      clusters_(problem, neighbours_),
      paths_(clusters_) {
    assert(!problem.ring && problem.clusters >= kFewestOrderedClusters);
}

bool Ordering::run(int size, int children, Pace pace, Genetic::Start start, Random& random) {
    if (control_.halted()) return false;
    paths_.update(incumbent_.order(), workers_, control_);
    if (control_.halted()) return false;
    const Order before = clusters_.orderOf(incumbent_.order());
    const Estimates estimates(problem_, neighbours_, paths_, before, workers_);
    const Junctions& junctions = estimates.junctions();
    const OrderLayout layout(paths_, junctions);
    const Neighbours candidates = estimates.candidates();
    const Pricer pricer{
        [&](const Order& order) { return std::make_unique<PricedOrder>(layout, order); },
        [&](const Order& order, Random& own) { return descend(layout, candidates, order, own, control_); }};

    Incumbent best(junctions.coarse());
    const Order present = pricer.descend(before, random);
    if (!best.offer(present, pricer.price(present)->length())) return false;
    Genetic genetic(junctions.coarse(), candidates, pricer, workers_, control_, best, children, pace);
    const Cost reached = genetic.run(size, random, start);
    incumbent_.offer(PricedOrder(layout, best.order()).tourFrom(best.order().front()));
    return reached == best.length();
}
