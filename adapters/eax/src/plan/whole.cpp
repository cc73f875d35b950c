#include "plan/whole.h"

#include <deque>

#include "ends/end_search.h"
#include "plan/evidence.h"
#include "plan/populations.h"
#include "plan/searches.h"
#include "plan/shapes.h"
#include "plan/stop_search.h"

namespace {

// Small runs can agree on a tour that is not the best if no end search aids them, or if the clusters overlap,
// since many orders of them are then nearly as good.
bool mistrustsSmallRuns(const Job& job, RunsOn runsOn) {
    const bool unaided = runsOn == RunsOn::Stops && !suitsEndSearch(job.problem);
    return unaided || clustersOverlap(job.problem, job.incumbent.order());
}

class WholePlan {
public:
    WholePlan(Job& job, RunsOn runsOn)
        : job_(job),
          problem_(job.problem),
          mistrusted_(mistrustsSmallRuns(job, runsOn)),
          stops_(job, mistrusted_ ? Effort::Thorough : Effort::Brief) {
        if (runsOn == RunsOn::Stops)
            addRunsOnStops();
        else
            addRunsOnOrder();
        if (mistrusted_) leastEvidence_ = std::max(leastEvidence_, kTuning.strongEvidence);
        addFinishingStages();
    }

    void run() { scheduler_.run(); }

private:
    struct Finishing {
        bool hasGained = false;
        int runsFollowed = 0;
    };

    void addRunsOnStops() {
        populations_.next = firstTours();
        populations_.growth = mistrusted_ ? kTuning.mistrustedGrowth : kTuning.stopsGrowth;
        populations_.budget = kTuning.stopsBudget;
        if (!job_.control.limited()) populations_.most = kTuning.fullPopulation;
        // The next two runs confirm the first. One does, if both reach the cost by themselves.
        const double second = firstTours() * kTuning.stopsGrowth;
        leastEvidence_ = static_cast<int>(second) + static_cast<int>(second * kTuning.stopsGrowth);
        addRuns("evolveStops", "one run can take all stops",
                [this](int size) { return stops_.evolveStops(size); });
        if (stops_.canEvolveOrder())
            addFinishing("evolveOrder", "the clusters are too many for the end search to order",
                         [this] { stops_.evolveOrder(kTuning.firstOrderTours); });
    }

    void addRunsOnOrder() {
        if (problem_.shareInClustersOver(kMostExactStops) > 0) addFillingRun();
        populations_.next = kTuning.firstOrderTours;
        populations_.growth = kTuning.orderGrowth;
        populations_.budget =
            std::min<double>(kTuning.mostOrderTours, kTuning.orderBudget / problem_.clusters);
        leastEvidence_ =
            std::clamp(2 * problem_.clusters, kTuning.leastOrderEvidence, kTuning.mostOrderEvidence);
        addRuns("evolveOrder", "most stops lie in small clusters",
                [this](int size) { return stops_.evolveOrder(size); });
    }

    void addFillingRun() {
        const double wanted = kTuning.fillingToursPerStop * problem_.size() / problem_.clusters;
        const int size = std::clamp(static_cast<int>(wanted), kTuning.firstTours, firstTours());
        scheduler_.add(stage("evolveStops", "the order search needs good paths through the larger clusters",
                             once, [this, size] { stops_.evolveStops(size); }));
    }

    // `evolve` makes a run of the given size, and returns the length that it reached by itself.
    void addRuns(const char* name, const char* why, const std::function<Cost(int)>& evolve) {
        const auto unconfirmed = [this](const Progress&) {
            const int patience = job_.control.limited() ? kTuning.patienceWithLimit : 1;
            return populations_.canAffordNext(job_.control) &&
                   !evidence_.confirms(job_.incumbent.length(), leastEvidence_, patience);
        };
        scheduler_.add(stage(name, why, unconfirmed, [this, evolve] {
            const Cost best = job_.incumbent.length();
            const int size = populations_.take();
            evidence_.noteRun(size, best, evolve(size));
        }));
    }

    void addFinishingStages() {
        if (suitsEndSearch(problem_))
            addFinishing("searchEnds", "the paths through the clusters fit in a table",
                         [this] { stops_.searchEnds(); });
        if (problem_.clusters > 1)
            addFinishing("varyCrossings", "other edges between the clusters may be better",
                         [this] { stops_.varyCrossings(); });
        if (problem_.clusters > 1 && problem_.shareInClustersOver(kTuning.fewestPathStops - 1) > 0)
            addFinishing("evolvePaths", "some clusters are too large for exact paths",
                         [this] { evolvePaths(job_, evolvedPaths_); });
        if (problem_.shareInClustersOver(kTuning.mostPathStops) > 0)
            addFinishing(
                "evolveLargeClusters", "small windows cheaply mend what a long run lost in one place",
                [this] { evolveLargeClusters(job_, kTuning.mostPathStops, kTuning.clusterWindowTours); });
    }

    // A finishing stage follows every gain. Once it has gained itself, it follows every run too.
    void addFinishing(const char* name, const char* why, const std::function<void()>& work) {
        Finishing& state = finishing_.emplace_back();
        const auto wanted = [this, &state](const Progress& progress) {
            const bool followsRun = state.hasGained && state.runsFollowed < populations_.runs;
            return populations_.runs > 0 && (progress.fruitlessTurns == 0 || followsRun);
        };
        Stage added = stage(name, why, wanted, [this, &state, work] {
            const Cost before = job_.incumbent.length();
            state.runsFollowed = populations_.runs;
            work();
            if (job_.incumbent.length() < before) state.hasGained = true;
        });
        added.comesFirst = true;
        scheduler_.add(std::move(added));
    }

    int firstTours() const {
        return std::min(kTuning.mostFirstTours, kTuning.firstTours + problem_.size() / kTuning.stopsPerTour);
    }

    Job& job_;
    const Problem& problem_;
    const bool mistrusted_;
    StopSearch stops_;
    Scheduler scheduler_ = job_.scheduler();
    Populations populations_;
    Evidence evidence_;
    int leastEvidence_ = 0;
    std::deque<Finishing> finishing_;  // the stages refer to its items
    PathKeys evolvedPaths_;
};

}  // namespace

void searchWhole(Job& job, RunsOn runsOn) { WholePlan(job, runsOn).run(); }
