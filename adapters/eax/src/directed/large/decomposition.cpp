#include "directed/large/decomposition.h"

#include "directed/plan/evolution.h"
#include "directed/plan/tuning.h"

namespace directed {

namespace {

constexpr int kLeastSubproblemStops = 4;
constexpr int kRegionChains = 2;   // coolings of the present tour, side by side
constexpr int kOutlineStarts = 6;  // new tours of an outline

void annealPresent(Search& search, double effort) {
    const Order present = search.best().order;
    const double steps = kTuning.stepsPerStop / 2 * search.problem.size() * effort;
    const Cooling cooling = search.cooling(steps, kTuning.warm, kTuning.cold);
    search.makeTours(kRegionChains, [&](int, Random& random, int) {
        return anneal(search.context, present, cooling, random);
    });
}

// The stops with the lowest costs, the lowest first.
Order cheapest(std::vector<std::pair<Cost, Stop>>& priced, int most) {
    const auto end = priced.begin() + std::min(most, count(priced));
    std::nth_element(priced.begin(), end, priced.end());
    std::sort(priced.begin(), end);
    Order stops;
    for (auto entry = priced.begin(); entry != end; ++entry) stops.push_back(entry->second);
    return stops;
}

}  // namespace

Decomposition::Decomposition(const Whole& whole, const Settings& settings, Workers& workers,
                             const Control& control)
    : whole_(whole),
      settings_(settings),
      workers_(workers),
      control_(control),
      random_(settings.seed, 1),
      covered_(whole.tree->stops()) {}

bool Decomposition::wantsRegions(const Progress& progress) const {
    if (control_.limited()) {
        const int turnsPerSweep = count(covered_) / (kTuning.regionsPerTurn * kTuning.subproblemStops / 4);
        return progress.fruitlessTurns < kTuning.patienceWithLimit + turnsPerSweep;
    }
    return progress.fruitlessTurns < kTuning.patience && (sweeps_ < kTuning.mostSweeps || !centres_.empty());
}

void Decomposition::revisitChanges(const Order& before, const Order& after) {
    const Sequence old(before);
    for (int place = 0; place < count(after); ++place) {
        const Stop from = after[place];
        const Stop to = after[(place + 1) % count(after)];
        if (old.at(old.place(from) + 1) == to || old.at(old.place(to) + 1) == from) continue;
        for (const Stop end : {from, to}) {
            covered_[end] = false;
            centres_.push_back(end);
        }
    }
}

void Decomposition::solveRegions(Tour tour, const Listener& onBetter) {
    if (centres_.empty()) {
        ++sweeps_;
        centres_ = identityOrder(count(covered_));
        random_.shuffle(centres_);
        covered_.assign(covered_.size(), false);
    }
    const double effort = 1 + kTuning.moreEffortPerTurn * std::max(sweeps_ - 1, 0);
    const auto solver = [&](Search& search) {
        if (whole_.bred)
            Elite().recombine(search, breedTours(search, effort / 2));
        else
            annealPresent(search, effort);
    };
    for (int region = 0; region < kTuning.regionsPerTurn && !centres_.empty() && !control_.halted();
         ++region) {
        Cuts cuts(whole_, fromOutermostBorder(whole_, tour.order));
        cutRegion(centres_.back(), cuts);
        if (improve(tour, cuts, solver)) onBetter(tour);
        while (!centres_.empty() && covered_[centres_.back()]) centres_.pop_back();
    }
}

void Decomposition::cutRegion(Stop centre, Cuts& cuts) {
    std::vector<std::pair<Cost, Stop>> others;
    for (Stop stop = 0; stop < count(covered_); ++stop)
        others.emplace_back(stop == centre ? -kInfinite : whole_.cost(centre, stop), stop);
    for (Stop stop : cheapest(others, kTuning.subproblemStops)) {
        cuts.cutAround(stop);
        covered_[stop] = true;
        if (cuts.size() >= kTuning.subproblemStops) break;
    }
}

void Decomposition::solveOutline(Tour tour, const Listener& onBetter) {
    const Order before = tour.order;
    Cuts cuts(whole_, fromOutermostBorder(whole_, before));
    cutOutline(cuts);
    const auto solver = [](Search& search) {
        const Cooling cooling =
            search.cooling(kTuning.stepsPerStop / 2 * search.problem.size(), kTuning.hot, kTuning.cold);
        Elite().recombine(search, newTours(search, kOutlineStarts, cooling));
        annealPresent(search, 1);
    };
    if (!improve(tour, cuts, solver)) return;
    revisitChanges(before, tour.order);
    onBetter(tour);
}

// A stretch may take two stops, so there are half as many cuts. A quarter go around groups that the rules
// name, a quarter to the longest arcs, and the rest are spread evenly, at the borders of clusters if there
// are any.
void Decomposition::cutOutline(Cuts& cuts) {
    const Tree& tree = *whole_.tree;
    const Sequence& tour = cuts.tour();
    const int most = kTuning.subproblemStops / 2;
    Order clauses = identityOrder(count(whole_.clauses));
    random_.shuffle(clauses);
    std::stable_partition(clauses.begin(), clauses.end(),
                          [&](int index) { return !holds(whole_.clauses[index], tour); });
    for (int index : clauses)
        for (const Link& link : whole_.clauses[index].links) {
            if (cuts.size() >= most / 4) break;
            cuts.cutAround(tree.nodeOf(link.a));
            cuts.cutAround(tree.nodeOf(link.b));
        }

    std::vector<std::pair<Cost, Stop>> arcs;
    for (int place = 1; place < tour.size(); ++place)
        arcs.emplace_back(-whole_.cost(tour.at(place - 1), tour.at(place)), place);
    for (int place : cheapest(arcs, most / 8))
        if (cuts.size() < most / 2) cuts.cutBefore(place);

    const int interval = tour.size() / std::max(most - cuts.size(), 1) + 1;
    const auto exits = [&](int place) { return tree.exits(tour.at(place - 1), tour.at(place)); };
    Order intervals = identityOrder(tour.size() / interval);
    random_.shuffle(intervals);
    for (int index : intervals) {
        int best = 1 + index * interval + random_.below(interval);
        for (int place = best; place <= (index + 1) * interval; ++place)
            if (exits(place) > exits(best)) best = place;
        if (cuts.size() < most) cuts.cutBefore(best);
    }
}

bool Decomposition::improve(Tour& tour, const Cuts& cuts, const std::function<void(Search&)>& solver) {
    if (cuts.size() < kLeastSubproblemStops) return false;
    Subproblem part(whole_, cuts);
    Problem& problem = part.problem();
    control_.addWork(100 * Work{count(tour.order) + count(whole_.clauses)} +
                     30 * Work{problem.size()} * problem.size());
    problem.weigh(control_);
    const Neighbours neighbours = findNeighbours(problem, workers_, control_);
    settings_.seed = random_.next();
    Search search({problem, neighbours, control_}, settings_, workers_, [](const Tour&) {});
    const Tour present{part.present(), problem.score(part.present())};
    if (!search.offer(present) || search.over()) return false;
    search.loss = typicalLoss(search.context, present.order);
    solver(search);
    if (!(search.best().score < present.score)) return false;

    Tour better{part.widened(search.best().order)};
    better.score = whole_.score(better.order);
    if (!(better.score < tour.score)) return false;
    tour = std::move(better);
    return true;
}

}  // namespace directed
