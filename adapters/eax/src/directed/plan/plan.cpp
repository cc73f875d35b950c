#include "directed/plan/plan.h"

#include "core/scheduler.h"
#include "directed/large/decomposition.h"
#include "directed/plan/cluster_order.h"
#include "directed/plan/coolings.h"
#include "directed/plan/dynamic_program.h"
#include "directed/plan/evolution.h"
#include "directed/plan/tuning.h"

namespace directed {

namespace {

// Builds a tour, improves it briefly, and takes the scale of temperatures from it.
void firstTour(Search& search) {
    const Context& context = search.context;
    const Order built = newTour(context, search.random);
    if (!built.empty()) search.offer(anneal(context, built, Cooling{}, search.random));
    if (search.over()) return;
    search.loss = typicalLoss(context, search.best().order);
    const int n = search.problem.size();
    const int steps = std::min({2 * n, 1000, 2'000'000 / n});
    const Cooling cooling = search.cooling(steps, kTuning.cold, kTuning.cold);
    search.offer(anneal(context, search.best().order, cooling, search.random));
    search.loss = typicalLoss(context, search.best().order);
}

// Hands the stages that apply to the scheduler, and tells them when the search is settled.
class Plan {
public:
    Plan(Search& search, StageLog& log)
        : search_(search),
          problem_(search.problem),
          limited_(search.context.control.limited()),
          scheduler_(search.context.control, log, [&search] { return -search.gained(); }) {}

    void run() {
        const Method method = search_.options.method;
        const bool annealed = problem_.hasRulesBeyondArcs();
        const bool free = method == Method::Auto;
        const int n = problem_.size();
        const bool ordersWait = ClusterOrderStage::needsGoodPaths(problem_);
        if (free && !ordersWait) addOrderSearch();
        if (free && n >= kTuning.leastDecomposedStops && !problem_.windows) addRegions();
        if (method == Method::Eax || (free && (!annealed || n <= kTuning.mostAnnealedBredStops)))
            addBreeding();
        if (free && ordersWait) addOrderSearch();
        if (method == Method::Local || annealed) addAnnealing();
        scheduler_.run();
    }

private:
    using Wish = std::function<bool(const Progress&)>;
    using Turn = std::function<void(double effort)>;

    void addOrderSearch() {
        if (!ClusterOrderStage::applies(problem_)) return;
        orders_.emplace(search_);
        ordersSuffice_ = !problem_.windows && ClusterOrderStage::suffices(problem_);
        const auto wanted = [this](const Progress& progress) {
            return ordersSuffice_ ? orders_->wantsTurn(progress, confirmations_) : wantsFreshStart(progress);
        };
        add("orderClusters", "there are clusters to put in order", wanted,
            [this](double effort) { orderClusters(effort); });
    }

    void orderClusters(double effort);

    // Under rules, orders that never agree show that other moves are needed after all.
    bool wantsStopSearch() const {
        if (!ordersSuffice_) return true;
        return problem_.hasRulesBeyondArcs() && confirmations_ == 0 && orderTurns_ > kTuning.mostTurns;
    }

    void addRegions() {
        whole_ = wholeOf(problem_);
        regions_.emplace(*whole_, search_.options, search_.workers, search_.context.control);
        const auto wanted = [this](const Progress& progress) { return regions_->wantsRegions(progress); };
        add("solveRegions", "the tour is too long to be searched as a whole", wanted, [this](double) {
            regions_->solveRegions(search_.best(), [this](const Tour& tour) { search_.offer(tour); });
        });
    }

    void addBreeding() {
        const auto wanted = [this](const Progress& progress) {
            return wantsStopSearch() && wantsFreshStart(progress);
        };
        add("breedTours", "whole tours can be recombined", wanted, [this](double effort) {
            const Score before = search_.best().score;
            conclude(breedTours(search_, effort), before);
        });
    }

    // It works on tours that it has seen, so it follows every gain, and one turn without a gain is enough.
    void addAnnealing() {
        const char* why = search_.options.method == Method::Local ? "method=local asks for it"
                                                                  : "rules or windows hinder crossover";
        const auto wanted = [this](const Progress& progress) {
            const bool patient = progress.fruitlessTurns == 0 || (limited_ && wantsFreshStart(progress));
            return wantsStopSearch() && patient && canAfford(progress);
        };
        add("annealTours", why, wanted,
            [this](double effort) { conclude(annealTours(search_, elite_.tours(), effort), kWorst); });
    }

    void add(const char* name, const char* why, Wish wanted, Turn turn) {
        Stage stage;
        stage.name = name;
        stage.why = why;
        stage.wantsTurn = [this, wanted](const Progress& progress) {
            return !search_.over() && wanted(progress);
        };
        stage.takeTurn = [turn](const Progress& progress) {
            turn(1 + kTuning.moreEffortPerTurn * progress.turns);
        };
        scheduler_.add(stage);
    }

    bool wantsFreshStart(const Progress& progress) const {
        if (progress.turns == 0) return true;
        const bool confirmed = search_.best().score == confirmed_;
        if (confirmed && confirmations_ >= (limited_ ? kTuning.confirmationsWithLimit : 1)) return false;
        const int patience = limited_ ? kTuning.patienceWithLimit : kTuning.patience;
        return progress.fruitlessTurns < patience && canAfford(progress);
    }

    bool canAfford(const Progress& progress) const {
        if (limited_ || progress.turns < 2) return true;
        return progress.turns < kTuning.mostTurns && static_cast<double>(progress.work) <= kTuning.mostWork;
    }

    // Takes the tours of a turn. If the turn started afresh and its first tour has the score that stood
    // before it, that confirms the best tour.
    void conclude(const std::vector<Tour>& tours, Score before) {
        if (search_.options.method == Method::Local)
            elite_.add(tours);
        else
            elite_.recombine(search_, tours);
        const Score best = search_.best().score;
        if (!(best == confirmed_)) confirmations_ = 0;
        confirmed_ = best;
        confirmations_ += !tours.empty() && tours[0].score == before && best == before;
    }

    Search& search_;
    const Problem& problem_;
    const bool limited_;
    Scheduler scheduler_;
    Elite elite_;
    std::optional<ClusterOrderStage> orders_;
    bool ordersSuffice_ = false;
    int orderTurns_ = 0;
    std::optional<Whole> whole_;
    std::optional<Decomposition> regions_;
    Score confirmed_ = kWorst;
    int confirmations_ = 0;  // of that score
};

void Plan::orderClusters(double effort) {
    ++orderTurns_;
    const Score before = search_.best().score;
    // Where it needs other stages beside it, its turns share a blind spot, and so confirm nothing.
    conclude(orders_->turn(effort, elite_.tours()), ordersSuffice_ ? before : kWorst);
}

}  // namespace

bool solve(Search& search, StageLog& stages) {
    const Method method = search.options.method;
    stages.run("firstTour", "every search begins with it", [&] { firstTour(search); });
    bool proven = false;
    if (method != Method::Eax && method != Method::Local && search.problem.size() <= kMostDynamicProgramStops)
        stages.run("solveByDynamicProgram", "so few stops can be solved exactly",
                   [&] { proven = solveByDynamicProgram(search); });
    if (!proven && method != Method::Start && !search.over()) Plan(search, stages).run();
    return proven || search.atFloor();
}

}  // namespace directed
