#include "order/ordering.h"

#include "order/descent.h"

namespace {

constexpr Neighbours::Shape kNeighbours = [] {
    Neighbours::Shape shape{};
    shape.own = 8;
    shape.foreign = 2;
    shape.quadrants = true;
    shape.mostForeign = 2;
    return shape;
}();

Order clusterOrder(const Problem& problem, const Order& tour) {
    Order order;
    Stop previous = tour.back();
    for (Stop stop : tour)
        if (problem.cluster(std::exchange(previous, stop)) != problem.cluster(stop))
            order.push_back(problem.cluster(stop));
    return order;
}

Order tourOf(const PathTables& paths, const OrderLayout& layout, const Order& order) {
    const auto ends = PricedOrder(layout, order).ends(order);
    ExactPaths scratch;
    Order tour;
    for (int place = 0; place < count(order); ++place)
        paths.append(order[place], ends[place].first, ends[place].second, scratch, tour);
    return tour;
}

}  // namespace

Ordering::Ordering(const Problem& problem, Workers& workers, const Control& control, Incumbent& incumbent)
    : problem_(problem),
      workers_(workers),
      control_(control),
      incumbent_(incumbent),
      neighbours_(problem, kNeighbours, workers),
      paths_(problem, neighbours_) {
    assert(!problem.ring && problem.clusters >= kFewestOrderedClusters);
}

bool Ordering::run(int size, int children, Pace pace, Genetic::Start start, Random& random) {
    if (control_.halted()) return false;
    paths_.update(incumbent_.order(), workers_, control_);
    if (control_.halted()) return false;
    const Junctions junctions(problem_, neighbours_, paths_, incumbent_.order(), workers_);
    const OrderLayout layout(paths_, junctions);
    const Neighbours candidates = junctions.candidates();
    const Pricer pricer{
        [&](const Order& order) { return std::make_unique<PricedOrder>(layout, order); },
        [&](const Order& order, Random& own) { return descend(layout, candidates, order, own, control_); }};

    Incumbent best(junctions.coarse());
    const Order present = pricer.descend(clusterOrder(problem_, incumbent_.order()), random);
    if (!best.offer(present, pricer.price(present)->length())) return false;
    Genetic genetic(junctions.coarse(), candidates, pricer, workers_, control_, best, children, pace);
    const Cost reached = genetic.run(size, random, start);
    incumbent_.offer(tourOf(paths_, layout, best.order()));
    return reached == best.length();
}
