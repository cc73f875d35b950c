#include "directed/plan/planner.h"

#include "directed/plan/coolings.h"
#include "directed/plan/evolution.h"

namespace directed {

namespace {

constexpr int kMostCooledStops = 500;  // for a population of tours that were each cooled
constexpr int kMostBredStops = 3000;   // for a population of whole tours, in the first pass
constexpr int kFewUnits = 45;          // for coolings of their order alone
constexpr int kMostBredUnits = 400;    // for a population of such coolings
constexpr int kLeastSweptStops = 1400, kSubproblemStops = 400;
constexpr int kElite = 12, kNewOrders = 4;

}  // namespace

Planner::Planner(Search& search, bool mayOrderClusters)
    : search_(search),
      problem_(search.problem),
      units_(findUnits(problem_)),
      zoned_(mayOrderClusters && ClusterOrderStage::applies(problem_, units_)) {}

int Planner::usualPasses() const {
    const int n = problem_.size();
    if (n <= (cooled() ? 120 : 500)) return 4;
    return cooled() || n >= kLeastSweptStops ? 2 : 3;
}

bool Planner::pass(double effort, StageLog& stages) {
    const int n = problem_.size();
    const Method method = search_.options.method;
    bool confirmed = true;
    if (method == Method::Local) {
        if (n <= kMostCooledStops)
            stages.run("race", "method=local asks for annealing", [&] { race(search_, effort); });
        else
            stages.run("refine", "method=local asks for annealing", [&] { refine(search_, effort); });
    } else if (zoned_ && ClusterOrderStage::suffices(problem_, units_) && count(units_) <= kMostBredUnits) {
        if (count(units_) > kFewUnits)
            stages.run("breedOrders", "there are many small clusters",
                       [&] { confirmed = breedOrders(effort); });
        else
            stages.run("settle", "there are few clusters, all small", [&] { orderSearch().settle(effort); });
    } else if (cooled() && n <= kMostCooledStops) {
        stages.run("breedCooled", "rules bind single stops", [&] { confirmed = breedCooled(effort); });
    } else if (cooled()) {
        if (zoned_)
            stages.run("improve", "there are clusters to order",
                       [&] { orderSearch().improve({}, kNewOrders); });
        stages.run("refine", "rules bind a long tour", [&] { refine(search_, effort); });
    } else {
        if (n >= kLeastSweptStops && method == Method::Auto) {
            if (zoned_)
                stages.run("improve", "there are clusters to order", [&] { orderSearch().improve({}, 0); });
            stages.run("sweep", "the tour is long", [&] { sweep(effort); });
            if (n > kMostBredStops * effort) return false;
        }
        stages.run("breedDescended", "no rule hinders crossover",
                   [&] { confirmed = breedDescended(effort); });
    }
    return confirmed;
}

int Planner::populationSize(double usual) const {
    return search_.options.population > 0 ? search_.options.population
                                          : std::max(static_cast<int>(usual), 20);
}

bool Planner::breedDescended(double effort) {
    const Score before = search_.best().score;
    const int size = populationSize(effort * std::min(100.0, 1.5e5 / problem_.size()));
    const int steps =
        problem_.hardInWeights.empty() ? 0 : std::min(problem_.size(), 200);  // to mend hard clauses
    return conclude(evolve(search_, newTours(search_, size, search_.cooling(steps, kWarm, kCold))), before);
}

bool Planner::breedOrders(double effort) {
    const Score before = search_.best().score;
    if (elite_.empty()) orderSearch().improve({}, 0);  // the tables learn from it
    return conclude(evolve(search_, orderSearch().explore(populationSize(24 * effort))), before);
}

// Under rules most offspring are invalid, so the coolings must do more of the work.
bool Planner::breedCooled(double effort) {
    const Score before = search_.best().score;
    const double n = problem_.size(), steps = std::clamp(n * n / 25, 200.0, 3000.0) * effort;
    std::vector<Tour> tours =
        evolve(search_, newTours(search_, populationSize(32), search_.cooling(steps, kHot, kCold)));
    keepBest(tours, 8);
    return conclude(rewarm(search_, tours, search_.cooling(steps, kWarm, kCold)), before);
}

// Reorders the clusters of the best tours of a pass, and recombines them with those of the earlier passes.
// Returns whether the pass, by itself, came to the score that stood before it.
bool Planner::conclude(std::vector<Tour> tours, Score before) {
    if (search_.over()) return true;
    keepBest(tours, kElite);
    if (zoned_) join(tours, orderSearch().improve(tours, kNewOrders));
    if (search_.over()) return true;
    keepBest(tours, 2 * kElite);
    join(elite_, tours);
    elite_.push_back(search_.best());
    elite_ = evolve(search_, elite_);
    join(elite_, tours);
    keepBest(elite_, 2 * kElite);
    return !tours.empty() && tours[0].score == before && search_.best().score == before;
}

// Solves subproblems afresh until they have covered the tour.
void Planner::sweep(double effort) {
    const Tree& tree = problem_.tree;
    const int size = static_cast<int>(kSubproblemStops * std::min(effort, 3.0));
    Order centres = search_.best().order;
    search_.random.shuffle(centres);
    std::vector<char> covered(centres.size());
    for (Stop centre : centres) {
        if (covered[centre] || search_.over()) continue;
        const std::vector<int> region = regionAround(problem_, centre, size);
        for (int node : region) std::fill_n(&covered[tree.group(node).begin], tree.group(node).size(), true);
        solveSubproblem(Subproblem(problem_, search_.best().order, region));
    }
}

void Planner::solveSubproblem(Subproblem subproblem) {
    const Control& control = search_.context.control;
    if (subproblem.problem.size() < 4) return;
    subproblem.problem.weigh(control);
    const Neighbours neighbours = findNeighbours(subproblem.problem, search_.workers, control);
    Settings options = search_.options;
    options.seed = search_.random.next();
    Search inner({subproblem.problem, neighbours, control}, options, search_.workers, [](const Tour&) {});
    inner.offer({subproblem.present(), subproblem.problem.score(subproblem.present())});
    inner.loss = search_.loss;
    Planner(inner, !zoned_).breedDescended(0.5);
    const Order tour = subproblem.widened(inner.best().order);
    search_.offer({tour, problem_.score(tour)});
}

}  // namespace directed
