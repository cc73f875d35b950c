#include "search/tree.h"

#include <cmath>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <set>
#include <tuple>

#include "core/parallel.h"

namespace {

// How long the cutting goes on before a branch. See `Cutting::Plan`.
struct Patience {
    double rootGain = 0.01;
    double nodeGain = 0.04;
    int rootTries = 4;
    int nodeTries = 2;
};

constexpr int kMostHastyStops = 500;

// In a small problem a branch gains more than the last rounds of cuts. In a large one the tree would grow too
// fast.
Patience patienceFor(const Model& model) {
    Patience patience;
    if (model.stops > kMostHastyStops) return patience;
    patience.rootGain = 0.03;
    patience.nodeGain = 0.1;
    patience.rootTries = 2;
    patience.nodeTries = 1;
    return patience;
}

// A column whose reduced cost is more than this share of the gap waits outside the LP.
constexpr double kIdleColumnShare = 0.3;
constexpr std::size_t kMostBytes = 500'000'000;  // in open nodes; beyond, the search goes depth first
// Rounding real costs can leave very many tours a few units apart. So many branchings may go to parting them.
constexpr int kMostNearTies = 50;
constexpr int kNodesPerLine = 100;

struct Node {
    Cost bound;
    double estimate;
    int depth;
    std::shared_ptr<const Snapshot> parent;
    Cut decision;

    std::size_t bytes() const {
        return parent->alive.size() * sizeof(int) + parent->slots.size() * sizeof(LpColumn) +
               parent->rows.size() * 2 * sizeof(Snapshot::Row);
    }
    // Among equals the deepest goes first, as it is nearest to a tour.
    bool operator<(const Node& other) const {
        const auto key = [](const Node& node) {
            return std::tuple(-std::ceil(node.estimate - 0.01), node.depth, -node.estimate);
        };
        return key(*this) < key(other);
    }
};

class Tree {
public:
    Tree(Goal& goal, int threads, double likelyGap, const Refine& refine)
        : goal_(goal), threads_(threads), likelyGap_(likelyGap), refine_(refine) {}

    Cost run(Node root, const std::vector<Worker*>& workers) {
        bounds_.insert(root.bound);
        finish(root, explore(root, *workers[0]));
        for (int number = 1; number < threads_; ++number)
            workers[number]->cutting.separation = workers[0]->cutting.separation;
        inParallel(bounds_.empty() ? 1 : threads_, [&](int number) {
            while (const std::optional<Node> node = take()) finish(*node, explore(*node, *workers[number]));
        });
        return std::min(leastClosed_, goal_.cutoff());
    }

private:
    struct Result {
        Cost bound;
        std::vector<Node> children;
    };

    Result explore(const Node& node, Worker& worker) {
        Relaxation& lp = worker.cutting.lp;
        if (node.bound >= goal_.cutoff()) return {node.bound, {}};
        lp.load(*node.parent);
        if (node.decision) lp.addRows({node.decision}, true);

        const bool isRoot = node.depth == 0;
        Cutting::Plan plan;
        plan.isRoot = isRoot;
        plan.likelyGap = likelyGap_;
        const Patience patience = patienceFor(lp.model());
        plan.leastGain = isRoot ? patience.rootGain : patience.nodeGain;
        plan.tries = isRoot ? patience.rootTries : patience.nodeTries;
        plan.threads = isRoot ? threads_ : 1;
        plan.price = [&] {
            std::vector<Fixed> reduced;
            const Priced priced = priceAlive(lp, reduced);
            fixColumns(lp, reduced, priced.total, goal_.cutoff());
            return priced;
        };
        if (refine_) plan.refine = [&](Cost gap) { return refine_(lp, gap, plan.threads); };
        const auto [bound, open] = worker.cutting.run(goal_, node.bound, plan);
        worker.cutting.separation.remember(lp.cuts(), lp.model().nodes());
        if (isRoot)
            goal_.log("root: " + std::to_string(lp.alive().size()) + " columns, " +
                      std::to_string(lp.cuts().size()) + " cuts");
        if (!open) return {bound, {}};
        if (lp.model().nearlyReaches(bound, goal_.cutoff()) && ++nearTies_ > kMostNearTies)
            return {bound, {}};

        const double gap =
            std::min(static_cast<double>(goal_.cutoff() - bound), likelyGap_ * static_cast<double>(bound));
        const auto snapshot = std::make_shared<const Snapshot>(
            lp.snapshot(kIdleColumnShare * gap + 0.1 * lp.model().typicalCost));
        Result result{bound, {}};
        for (const auto& [decision, estimate] : worker.branching.choose(lp, goal_.cutoff(), node.depth))
            result.children.push_back({bound, estimate, node.depth + 1, snapshot, decision});
        std::sort(result.children.begin(), result.children.end());
        return result;
    }

    std::optional<Node> take() {
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [&] { return bounds_.empty() || !heap_.empty() || !stack_.empty(); });
        if (bounds_.empty()) return std::nullopt;
        std::vector<Node>& source = stack_.empty() ? heap_ : stack_;
        if (stack_.empty()) std::pop_heap(heap_.begin(), heap_.end());
        Node node = std::move(source.back());
        source.pop_back();
        bytes_ -= node.bytes();
        return node;
    }

    void finish(const Node& node, Result result) {
        const std::lock_guard lock(mutex_);
        assert(bounds_.count(node.bound) && result.bound >= node.bound);
        bounds_.erase(bounds_.find(node.bound));
        if (result.children.empty()) leastClosed_ = std::min(leastClosed_, result.bound);
        for (Node& child : result.children) {
            bounds_.insert(child.bound);
            bytes_ += child.bytes();
            const bool dives = goal_.lacksTour() && &child == &result.children.back();
            if (dives || bytes_ > kMostBytes) {
                stack_.push_back(std::move(child));
            } else {
                heap_.push_back(std::move(child));
                std::push_heap(heap_.begin(), heap_.end());
            }
        }
        goal_.prove(bounds_.empty() ? leastClosed_ : std::min(leastClosed_, *bounds_.begin()));
        if (++explored_ % kNodesPerLine == 0 || bounds_.empty())
            goal_.log("node " + std::to_string(explored_) + ": " + std::to_string(bounds_.size()) + " open");
        changed_.notify_all();
    }

    Goal& goal_;
    const int threads_;
    const double likelyGap_;
    const Refine& refine_;

    std::mutex mutex_;
    std::condition_variable changed_;
    std::vector<Node> heap_, stack_;
    std::multiset<Cost> bounds_;  // of the nodes that wait or are being explored
    Cost leastClosed_ = kLargestCost;
    std::size_t bytes_ = 0;
    std::int64_t explored_ = 0;
    std::atomic<int> nearTies_{0};
};

}  // namespace

Cost searchTree(Snapshot root, Cost bound, Goal& goal, const std::vector<Worker*>& workers, double likelyGap,
                const Refine& refine) {
    return Tree(goal, sizeOf(workers), likelyGap, refine)
        .run({bound, 0, 0, std::make_shared<const Snapshot>(std::move(root)), nullptr}, workers);
}
