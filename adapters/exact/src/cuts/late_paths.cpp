#include "cuts/late_paths.h"

namespace {

constexpr double kMostPathSlack = 0.9;  // a path's cut is violated by 1 less its slack
constexpr int kMostLatePaths = 40;
constexpr int kStepsPerStop = 20;  // how far the search from one start may go, for each stop of the problem

// A column of the solution, in the direction of travel.
struct Move {
    int column;
    double value;
    Ints stops;  // those that it reaches, in turn
};

// A depth-first search over the paths that the solution nearly uses whole. It goes from node to node: an arc
// leads from an exit to an entry, and a path through a closed cluster from an entry to an exit.
class LatePathSearch {
public:
    LatePathSearch(const Model& model, const Entries& solution, Cost affordable, bool wasOffered)
        : model_(model),
          timing_(*model.problem->timing),
          affordable_(affordable),
          wasOffered_(wasOffered),
          moves_(model.nodes()),
          onPath_(model.stops) {
        for (const auto& [number, value] : solution) {
            const Column& column = model.columns[number];
            if (number < model.extras || model.joinsHalves(column)) continue;
            if (column.closed < 0) {
                moves_[column.u].push_back({number, value, {column.v}});
            } else if (Ints stops = stopsOfCheapest(column); !stops.empty()) {
                moves_[column.v].push_back({number, value, {stops.begin() + 1, stops.end()}});
            }
        }
        for (std::vector<Move>& moves : moves_) sortBy(moves, [](const Move& move) { return -move.value; });
    }

    Cuts run(Effort& effort) {
        for (int first = 0; first < model_.stops; ++first) {
            stepsLeft_ = kStepsPerStop * model_.stops;

            onPath_[first] = true;
            extend(model_.leaving(first), timing_.soonest[first], 0, 0);
            onPath_[first] = false;
            effort.spend(30 * (kStepsPerStop * model_.stops - stepsLeft_));
        }
        // A short path rules out more tours. One path for each last column is enough.
        sortBy(found_, [](const Late& late) { return sizeOf(late.columns) / (1 - late.slack); });
        Cuts cuts;
        Flags ended(model_.columns.size());
        for (const Late& late : found_) {
            if (ended[late.columns.back()] || sizeOf(cuts) == kMostLatePaths) continue;
            ended[late.columns.back()] = true;
            cuts.push_back(shared(cutFor(late.columns)));
        }
        return cuts;
    }

private:
    struct Late {
        Ints columns;
        double slack;
    };

    // The stops of a path in turn, or none unless it is known to be the cheapest between its ends.
    Ints stopsOfCheapest(const Column& column) const {
        if (column.knowledge != Knowledge::kExact) return {};
        Ints stops;
        std::copy_if(column.path.rbegin(), column.path.rend(), std::back_inserter(stops),
                     [&](int node) { return node < model_.stops; });
        Cost cost = 0;
        for (int at = 1; at < sizeOf(stops); ++at) cost += model_.problem->cost(stops[at - 1], stops[at]);
        return cost == column.cost ? stops : Ints{};
    }

    void extend(int node, Cost now, Cost paid, double slack) {
        for (const Move& move : moves_[node]) {
            const double newSlack = slack + 1 - move.value;
            const int last = move.stops.back();
            if (newSlack > kMostPathSlack || stepsLeft_ <= 0) return;
            if (onPath_[last] && last != 0) continue;
            --stepsLeft_;
            Cost then = now;
            Cost newPaid = paid;
            bool misses = false;
            int from = model_.stopOf(node);
            for (int stop : move.stops) {
                then = timing_.begins(then, from, stop);
                newPaid = cappedSum(newPaid, timing_.priceOf(then, stop));
                misses |= then > timing_.deadline[stop] || newPaid > affordable_;
                from = stop;
            }
            path_.push_back(move.column);
            const bool isTour = wasOffered_ && last == 0 && sizeOf(path_) == columnsInTour();
            if (misses || (isTour && newPaid > 0)) {
                found_.push_back({path_, newSlack});
            } else if (last != 0) {
                const bool entersCluster = node >= model_.stops && model_.closedOf[last] >= 0;
                onPath_[last] = true;
                extend(entersCluster ? last : model_.leaving(last), then, newPaid, newSlack);
                onPath_[last] = false;
            }
            path_.pop_back();
        }
    }

    int columnsInTour() const {
        int columns = model_.stops;
        for (const ClosedCluster& closed : model_.closed) columns += 2 - sizeOf(closed.nodes) / 2;
        return columns;
    }

    // Among stops that are in no closed cluster, the arcs that skip ahead along the path count too. That is
    // the tournament inequality of Ascheuer, Fischetti and Grötschel.
    Constraint cutFor(const Ints& columns) const {
        const auto isOpen = [&](int number) {
            return model_.closedOf[model_.columns[number].u] < 0 &&
                   model_.closedOf[model_.columns[number].v] < 0;
        };
        const bool isCycle =
            model_.stopOf(model_.columns[columns.front()].u) == model_.columns[columns.back()].v;
        const bool skips = !isCycle && std::all_of(columns.begin(), columns.end(), isOpen);
        Constraint cut;
        cut.upper = sizeOf(columns) - 1;
        for (int at = 0; at < sizeOf(columns); ++at) {
            Ints nodes{model_.columns[columns[at]].u};
            for (int later = at; later < (skips ? sizeOf(columns) : at + 1); ++later)
                nodes.push_back(model_.columns[columns[later]].v);
            cut.sets.push_back(NodeSet::of(std::move(nodes)));
        }
        return cut;
    }

    const Model& model_;
    const Timing& timing_;
    const Cost affordable_;
    const bool wasOffered_;
    std::vector<std::vector<Move>> moves_;  // from each node, the most used first
    Flags onPath_;
    Ints path_;

    int stepsLeft_ = 0;
    std::vector<Late> found_;
};

}  // namespace

Cuts findLatePaths(const Model& model, const Entries& solution, Cost affordable, bool wasOffered,
                   Effort& effort) {
    assert(model.checksWindows && affordable >= 0);
    return LatePathSearch(model, solution, affordable, wasOffered).run(effort);
}
