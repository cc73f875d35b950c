#include "directed/samples.h"

namespace directed::samples {

namespace {

// Each level puts runs of two or three nodes into clusters. Stop 0 and the last node of each level stay
// outside.
Tree randomTree(const Shape& shape, Random& random) {
    std::vector<int> parents(shape.stops, kNone);
    for (int level = 0, first = 1; level < shape.levels; ++level) {
        const int end = count(parents);
        for (int size = 2; first + size < end; size = 2 + random.below(2)) {
            std::fill_n(&parents[first], size, count(parents));
            parents.push_back(kNone);
            first += size;
        }
        first = end;
    }
    return {shape.stops, parents};
}

bool linkHolds(const Link& link, const Order& tour) {
    for (int place = 0; place < count(tour); ++place) {
        if (!link.adjacent && link.b.holds(tour[place])) return false;
        if (link.a.holds(tour[place]) && (!link.adjacent || link.b.holds(tour[(place + 1) % count(tour)])))
            return true;
    }
    return false;
}

}  // namespace

std::vector<Shape> allShapes(int stops) {
    std::vector<Shape> shapes;
    for (const bool symmetric : {false, true}) {
        Shape plain;
        plain.stops = stops;
        plain.symmetric = symmetric;
        shapes.push_back(plain);
        shapes.emplace_back(plain).ranked = true;
        for (const int levels : {0, 2}) {
            plain.levels = levels;
            shapes.emplace_back(plain).depot = false;
            shapes.emplace_back(plain).hardBefores = 3;
            shapes.emplace_back(plain).clauses = 4;
            shapes.emplace_back(shapes.back()).hardBefores = 2;
            shapes.emplace_back(shapes.back()).latePrice = 2;
            shapes.emplace_back(plain).latePrice = 1;
            shapes.emplace_back(plain).latePrice = kHard;
        }
    }
    return shapes;
}

Sample::Sample(const Shape& shape, std::uint64_t seed)
    : random(seed),
      problem{randomTree(shape, random), Matrix(shape.stops), shape.depot, {}, {}},
      costs_(shape.stops, std::vector<Cost>(shape.stops)),
      symmetric_(shape.symmetric) {
    for (Stop from = 0; from < shape.stops; ++from)
        for (Stop to = 0; to < shape.stops; ++to) {
            if (from != to)
                costs_[from][to] = shape.symmetric && to < from ? costs_[to][from] : random.below(1000);
            problem.weights[from][to] = costs_[from][to];
        }
    drawClauses(shape);
    problem.clauses = clauses_;
    std::vector<std::pair<Stop, Stop>> implied;
    if (shape.latePrice != 0) drawWindows(shape.latePrice);
    if (shape.latePrice == kHard) implied = problem.windows->impliedOrder();
    if (shape.ranked) {
        std::vector<int> ranks{-1};
        for (Stop stop = 1; stop < shape.stops; ++stop) ranks.push_back(stop % 4);
        problem.precedence = Precedence(ranks, 1);
    } else if (shape.depot) {
        problem.precedence = Precedence(problem.tree, problem.clauses, implied);
    }
    problem.weigh(control);
    neighbours = findNeighbours(problem, workers, control);
}

// The hard "before" clauses all agree with the order of the stops' numbers, so they form no cycle.
void Sample::drawClauses(const Shape& shape) {
    const Tree& tree = problem.tree;
    const auto drawLink = [&](bool adjacent) {
        const Stop a = 1 + random.below(shape.stops - 2);
        const Stop b = a + 1 + random.below(shape.stops - 1 - a);
        return Link{adjacent, tree.apart(a, b), tree.apart(b, a)};
    };
    for (int index = 0; index < shape.hardBefores; ++index) clauses_.push_back({{drawLink(false)}, kHard});
    for (int index = 0; index < shape.clauses; ++index) {
        Clause clause{{}, index == 0 ? kHard : 1 + random.below(500)};
        for (int links = 1 + random.below(2); links > 0; --links) {
            Link& link = clause.links.emplace_back(drawLink(random.below(2) == 0));
            if (!clause.hard() && random.below(2) == 0) std::swap(link.a, link.b);
        }
        clauses_.push_back(clause);
    }
}

// The windows lie about the arrivals of the tour in the order of the stops' numbers, and mostly hold them.
void Sample::drawWindows(Cost price) {
    const int n = problem.size();
    Windows windows{Matrix(n), std::vector<Time>(n), std::vector<Time>(n), price};
    std::generate_n(windows.travel[0], n * n, [&] { return random.below(100); });
    Time time = 0;
    for (Stop stop = 1; stop < n; ++stop) {
        time += windows.travel[stop - 1][stop];
        windows.earliest[stop] = std::max<Time>(time + 20 - random.below(200), 0);
        windows.latest[stop] = std::max(time + random.below(250) - 10, windows.earliest[stop]);
    }
    windows.latest[0] = time + 300;
    problem.windows = std::move(windows);
}

Time Sample::lateness(const Order& tour, bool setClockBack) const {
    const Windows& windows = *problem.windows;
    Time time = 0;
    Time sum = 0;
    for (int place = 0; place < count(tour); ++place) {
        const Stop next = tour[(place + 1) % count(tour)];
        time = std::max(time + windows.travel[tour[place]][next], windows.earliest[next]);
        sum += std::max<Time>(time - windows.latest[next], 0);
        if (setClockBack) time = std::min(time, windows.latest[next]);
    }
    return sum;
}

Whole Sample::whole() const {
    Whole whole;
    whole.tree = &problem.tree;
    whole.hasDepot = problem.hasDepot;
    whole.symmetric = symmetric_;
    whole.clauses = clauses_;
    if (problem.precedence.ranked()) whole.ranking = problem.precedence;
    whole.cost = [this](Stop from, Stop to) { return costs_[from][to]; };
    return whole;
}

std::optional<Cost> Sample::objective(const Order& tour) const {
    const int n = count(tour);
    for (int node = n; node < problem.tree.root(); ++node) {
        const Group cluster = problem.tree.group(node);
        int runs = 0;
        for (int place = 0; place < n; ++place)
            runs += cluster.holds(tour[place]) && !cluster.holds(tour[(place + 1) % n]);
        if (runs > 1) return {};
    }
    const std::vector<int>& ranks = problem.precedence.ranks();
    for (int early = 1; early < count(ranks); ++early)
        for (int late = early + 1; late < n; ++late)
            if (ranks[tour[early]] > ranks[tour[late]] + problem.precedence.relax()) return {};
    Cost sum = 0;
    for (int place = 0; place < n; ++place) sum += costs_[tour[place]][tour[(place + 1) % n]];
    for (const Clause& clause : clauses_) {
        const auto holdsHere = [&](const Link& link) { return linkHolds(link, tour); };
        if (std::any_of(clause.links.begin(), clause.links.end(), holdsHere)) continue;
        if (clause.hard()) return {};
        sum += clause.price;
    }
    if (!problem.windows) return sum;
    if (problem.windows->hard() && lateness(tour) > 0) return {};
    return sum + problem.windows->price * lateness(tour);
}

std::optional<Cost> Sample::optimum() const {
    Order tour(problem.size());
    std::iota(tour.begin(), tour.end(), 0);
    std::optional<Cost> least;
    do {
        const std::optional<Cost> cost = objective(tour);
        if (cost && (!least || *cost < *least)) least = cost;
    } while (std::next_permutation(tour.begin() + 1, tour.end()));
    return least;
}

Order Sample::randomTour() { return randomInsertionTour(problem, random, control); }

Move Sample::randomMove() {
    std::vector<int> cuts(problem.size());
    std::iota(cuts.begin(), cuts.end(), 0);
    random.shuffle(cuts);
    if (random.below(3) == 0) return Move::reversal(cuts[0], cuts[1]);
    std::sort(cuts.begin(), cuts.begin() + 3);
    return {cuts[0], cuts[1], cuts[2], random.below(3) == 0, random.below(3) == 0};
}

Cost weightOf(const Problem& problem, const Order& tour) {
    Cost sum = 0;
    for (int place = 0; place < count(tour); ++place)
        sum += problem.weight(tour[place], tour[(place + 1) % count(tour)]);
    return sum;
}

}  // namespace directed::samples
