#include "directed/large/subproblem.h"

namespace directed {

// The hard clauses that are in the weights come along in the costs, as bonuses.
Whole wholeOf(const Problem& problem) {
    assert(!problem.windows);
    const Tree& tree = problem.tree;
    Whole whole;
    whole.tree = &tree;
    whole.hasDepot = problem.hasDepot;
    whole.symmetric = problem.symmetric;
    whole.bred = !problem.hasRulesBeyondArcs();
    whole.clauses = problem.clauses;
    if (problem.precedence.ranked()) whole.ranking = problem.precedence;
    for (Stop stop = 0; stop < problem.size() && problem.precedence.linked(); ++stop)
        for (Stop follower : problem.precedence.followers(stop))
            whole.clauses.push_back(
                {{{false, tree.apart(stop, follower), tree.apart(follower, stop)}}, kHard});
    whole.cost = [&problem](Stop from, Stop to) { return problem.plainWeight(from, to); };
    whole.score = [&problem](const Order& tour) { return problem.score(tour); };
    return whole;
}

Order fromOutermostBorder(const Whole& whole, Order tour) {
    const Tree& tree = *whole.tree;
    const Group outermost = tree.group(tree.outermost(whole.hasDepot ? 0 : tour[0]));
    int first = static_cast<int>(std::find(tour.begin(), tour.end(), outermost.begin) - tour.begin());
    const auto before = [&](int place) { return (place == 0 ? count(tour) : place) - 1; };
    while (outermost.holds(tour[before(first)])) first = before(first);
    std::rotate(tour.begin(), tour.begin() + first, tour.end());
    return tour;
}

Cuts::Cuts(const Whole& whole, const Order& tour)
    : tree_(*whole.tree),
      tour_(tour),
      firstPlaces_(tree_.root() + 1, count(tour)),
      cut_(tour.size()),
      open_(tree_.root() + 1) {
    for (int node = 0; node < tree_.root(); ++node) {
        if (node < tree_.stops()) firstPlaces_[node] = tour_.place(node);
        int& outer = firstPlaces_[tree_.parent(node)];
        outer = std::min(outer, firstPlaces_[node]);
    }
    open_[tree_.root()] = true;
    cutAround(tree_.outermost(tour[0]));
}

void Cuts::cutBefore(int place) {
    place %= tour_.size();
    if (cut_[place]) return;
    cut_[place] = true;
    ++size_;
    if (place == 0) return;
    int around = tree_.parent(tour_.at(place));
    while (!tree_.group(around).holds(tour_.at(place - 1))) around = tree_.parent(around);
    for (; !open_[around]; around = tree_.parent(around)) {
        open_[around] = true;
        cutAround(around);
    }
}

void Cuts::cutAround(int node) {
    cutBefore(firstPlaces_[node]);
    cutBefore(firstPlaces_[node] + tree_.group(node).size());
}

Subproblem::Subproblem(const Whole& whole, const Cuts& cuts)
    : whole_(whole), cuts_(cuts), tour_(cuts.tour()) {
    findStretches();
    fixDirections();
    Tree tree = buildTree();
    problem_.emplace(Problem{std::move(tree), Matrix(count(owners_)), whole.hasDepot, {}, {}});
    fillCosts();
    translateRules();
}

void Subproblem::findStretches() {
    const std::vector<int>& ranks = whole_.ranking.ranks();
    for (int place = 0; place < tour_.size(); ++place) {
        const int rank = ranks.empty() ? 0 : ranks[tour_.at(place)];
        if (cuts_.isCutBefore(place)) stretches_.push_back({place, place, false, rank, rank});
        Stretch& stretch = stretches_.back();
        stretch.last = place;
        stretch.lowestRank = std::min(stretch.lowestRank, rank);
        stretch.highestRank = std::max(stretch.highestRank, rank);
        stretch.reversible = whole_.symmetric && stretch.first < place &&
                             stretch.highestRank - stretch.lowestRank <= whole_.ranking.relax();
        stretchAt_.push_back(count(stretches_) - 1);
    }
}

// The stretch that holds the whole group, or kNone if the group is a cluster that was cut open.
int Subproblem::stretchOf(Group group) const {
    if (group.size() > 1 && cuts_.isOpen(whole_.tree->nodeOf(group))) return kNone;
    return stretchAt_[tour_.place(group.begin)];
}

// A stretch keeps its direction if turning it round could change whether a link holds.
void Subproblem::fixDirections() {
    for (const Clause& clause : whole_.clauses)
        for (const Link& link : clause.links)
            for (const Group group : {link.a, link.b}) {
                const int own = stretchOf(group);
                if (own == kNone) continue;
                Stretch& stretch = stretches_[own];
                const bool fills = group.size() == stretch.last - stretch.first + 1;
                if (link.adjacent ? !fills : stretchOf(link.a) == stretchOf(link.b))
                    stretch.reversible = false;
            }
}

Tree Subproblem::buildTree() {
    const Tree& tree = *whole_.tree;
    for (int index = 0; index < count(stretches_); ++index) {
        stretches_[index].head = count(owners_);
        owners_.insert(owners_.end(), stretches_[index].reversible ? 2 : 1, index);
    }
    int nodes = count(owners_);
    for (Stretch& stretch : stretches_) stretch.node = stretch.reversible ? nodes++ : stretch.head;
    numbers_.assign(tree.root() + 1, kNone);
    for (int node = tree.stops(); node < tree.root(); ++node)
        if (cuts_.isOpen(node)) numbers_[node] = nodes++;

    std::vector<int> parents(nodes);
    for (const Stretch& stretch : stretches_) {
        if (stretch.reversible) parents[stretch.head] = parents[stretch.head + 1] = stretch.node;
        int around = tour_.at(stretch.first);
        while (!cuts_.isOpen(around)) around = tree.parent(around);
        parents[stretch.node] = numbers_[around];
    }
    for (int node = tree.stops(); node < tree.root(); ++node)
        if (cuts_.isOpen(node)) parents[numbers_[node]] = numbers_[tree.parent(node)];
    return {count(owners_), parents};
}

void Subproblem::fillCosts() {
    Problem& problem = *problem_;
    const int n = problem.size();
    std::vector<int> owners(n);
    Order entries(n);
    Order exits(n);
    for (Stop stop = 0; stop < n; ++stop) {
        const Stop original = problem.tree.original(stop);
        owners[stop] = owners_[original];
        const Stretch& stretch = stretches_[owners[stop]];
        entries[stop] = tour_.at(original == stretch.head ? stretch.first : stretch.last);
        exits[stop] = stretch.reversible ? entries[stop] : tour_.at(stretch.last);
    }
    for (Stop from = 0; from < n; ++from)
        for (Stop to = 0; to < n; ++to)
            problem.weights[from][to] =
                owners[from] == owners[to] ? 0 : whole_.cost(exits[from], entries[to]);
}

// Whether the link holds in every tour of the subproblem or in none.
bool Subproblem::isSettled(const Link& link) const {
    const int a = stretchOf(link.a);
    const int b = stretchOf(link.b);
    if (a != kNone && a == b) return true;
    const bool leftInside = a != kNone && !link.a.holds(tour_.at(stretches_[a].last));
    const bool enteredInside = b != kNone && !link.b.holds(tour_.at(stretches_[b].first));
    return link.adjacent && (leftInside || enteredInside);
}

int Subproblem::nodeOf(Group group) const {
    const int own = stretchOf(group);
    return own == kNone ? numbers_[whole_.tree->nodeOf(group)] : stretches_[own].node;
}

// Many plain "before" clauses can fall on the same two nodes. They are merged, so that they do not slow the
// search.
void Subproblem::translateRules() {
    Problem& problem = *problem_;
    const Tree& tree = problem.tree;
    const auto groupOf = [&](int node) { return tree.group(tree.renumbered(node)); };
    const int nodes = tree.root();
    std::vector<int> merged(static_cast<std::size_t>(nodes) * nodes, kNone);  // the clause of each pair
    const auto addBefore = [&](int a, int b, Cost price) {
        int& index = merged[static_cast<std::size_t>(a) * nodes + b];
        if (index == kNone) {
            index = count(problem.clauses);
            problem.clauses.push_back({{{false, groupOf(a), groupOf(b)}}, 0});
        }
        Cost& sum = problem.clauses[index].price;
        sum = price == kHard || sum == kHard ? kHard : sum + price;
    };

    for (const Clause& clause : whole_.clauses) {
        if (const Link& link = clause.links[0]; count(clause.links) == 1 && !link.adjacent) {
            if (!isSettled(link)) addBefore(nodeOf(link.a), nodeOf(link.b), clause.price);
            continue;
        }
        Clause translated{{}, clause.price};
        bool alwaysHolds = false;
        for (const Link& link : clause.links) {
            if (isSettled(link))
                alwaysHolds |= holds(link, tour_);
            else
                translated.links.push_back({link.adjacent, groupOf(nodeOf(link.a)), groupOf(nodeOf(link.b))});
        }
        if (!alwaysHolds && !translated.links.empty()) problem.clauses.push_back(std::move(translated));
    }
    for (int a = 1; a < count(stretches_) && whole_.ranking.ranked(); ++a)
        for (int b = a + 1; b < count(stretches_); ++b)
            if (stretches_[a].lowestRank + whole_.ranking.relax() < stretches_[b].highestRank)
                addBefore(stretches_[a].node, stretches_[b].node, kHard);
    if (whole_.hasDepot) problem.precedence = Precedence(tree, problem.clauses);
}

Order Subproblem::present() const {
    Order tour(owners_.size());
    for (Stop stop = 0; stop < count(tour); ++stop) tour[stop] = problem_->tree.renumbered(stop);
    return tour;
}

Order Subproblem::widened(const Order& tour) const {
    const int n = count(tour);
    Order whole;
    for (int place = 0; place < n; ++place) {
        const Stop stop = problem_->tree.original(tour[place]);
        const Stretch& stretch = stretches_[owners_[stop]];
        const Stop previous = problem_->tree.original(tour[(place + n - 1) % n]);
        if (owners_[previous] == owners_[stop]) continue;
        const bool forwards = stop == stretch.head;
        for (int step = 0; step <= stretch.last - stretch.first; ++step)
            whole.push_back(tour_.at(forwards ? stretch.first + step : stretch.last - step));
    }
    assert(count(whole) == tour_.size());
    return whole;
}

}  // namespace directed
