#include "directed/model/problem.h"

#include "directed/model/potentials.h"
#include "directed/model/sequence.h"

namespace directed {

namespace {

// The most that the bonuses of all arcs of a tour may come to, so that its tolls still fit in 64 bits.
constexpr Cost kRoom = Cost{1} << 54;

// With more stops, the assignment problem is too slow to be solved more than once.
constexpr int kMostRepeatedStops = 2000;

bool excludeEachOther(const Link& one, const Link& other, int stops) {
    return (one.a == other.a && !one.b.meets(other.b)) || (one.b == other.b && !one.a.meets(other.a)) ||
           (one.a == other.b && one.b == other.a && one.a.size() + one.b.size() < stops);
}

// Whether exactly one arc of a tour settles the clause if it holds.
bool fitsInWeights(const Clause& clause, int stops) {
    for (int index = 0; index < count(clause.links); ++index) {
        if (!clause.links[index].adjacent) return false;
        for (int other = 0; other < index; ++other)
            if (!excludeEachOther(clause.links[index], clause.links[other], stops)) return false;
    }
    return true;
}

int mostHardLinksOfAStop(const Problem& problem) {
    std::vector<int> links(problem.size(), 0);
    for (const Clause& clause : problem.clauses)
        for (const Link& link : clause.links)
            for (Stop stop = link.a.begin; stop < link.a.end; ++stop)
                links[stop] += clause.hard() && link.adjacent;
    return *std::max_element(links.begin(), links.end());
}

// Takes each clause's price off the arcs that fulfil it, where one arc does. Returns the sum of those prices.
Cost subtractBonuses(Problem& problem) {
    std::vector<Clause> rest;
    Cost total = 0;
    for (Clause& clause : problem.clauses) {
        if (!fitsInWeights(clause, problem.size())) {
            rest.push_back(std::move(clause));
            continue;
        }
        const Cost bonus = clause.hard() ? problem.hardPrice : clause.price;
        for (const Link& link : clause.links)
            for (Stop from = link.a.begin; from < link.a.end; ++from)
                for (Stop to = link.b.begin; to < link.b.end; ++to) problem.weights[from][to] -= bonus;
        total += bonus;
        problem.symmetric = false;
        if (clause.hard()) problem.hardInWeights.push_back(std::move(clause));
    }
    problem.clauses = std::move(rest);
    return total;
}

// Adds the toll to each arc, once for each border that it crosses. Returns what that adds to a valid tour.
Cost addTolls(Problem& problem, Cost toll) {
    const Tree& tree = problem.tree;
    std::vector<int> depths(tree.root() + 1);
    for (int node = tree.root() - 1; node >= 0; --node) depths[node] = depths[tree.parent(node)] + 1;
    for (Stop from = 0; from < problem.size(); ++from)
        for (int inner = from; inner != tree.root(); inner = tree.parent(inner)) {
            const int outer = tree.parent(inner);
            const Group all = tree.group(outer), done = tree.group(inner);
            const int base = depths[from] - 2 * depths[outer] - 2;
            for (const Group part : {Group{all.begin, done.begin}, Group{done.end, all.end}})
                for (Stop to = part.begin; to < part.end; ++to)
                    problem.weights[from][to] += toll * (base + depths[to]);
        }
    problem.allTolls += toll;
    return 2 * toll * tree.clusters();
}

// The median of a sample of a table's positive cells. A closed leg costs more than a whole tour, so the
// sample ends at such a jump.
Cost usualCell(const Matrix& matrix) {
    const int n = matrix.size();
    std::vector<Cost> sample;
    for (Stop stop = 0; stop < n; ++stop)
        for (const int step : {n / 3, n / 2, n - 1})
            if (const Cost cell = matrix[stop][(stop + step) % n]; cell > 0) sample.push_back(cell);
    if (sample.empty()) return 1;
    std::sort(sample.begin(), sample.end());
    int open = count(sample) / 20 + 1;
    while (open < count(sample) && sample[open] / n <= sample[open - 1] / 2) ++open;
    return sample[open / 2];
}

Relaxation relax(Problem& problem, const Control& control) {
    Relaxation relaxed = subtractPotentials(problem.weights, control);
    for (Stop stop = 0; stop < problem.size(); ++stop) {
        problem.rowPotentials[stop] += relaxed.rows[stop];
        problem.columnPotentials[stop] += relaxed.columns[stop];
    }
    return relaxed;
}

// Subtracts potentials, and returns the amount. Those of an assignment that ignores the clusters mislead, so
// a small toll rises until the assignment leaves them no more often than a tour does.
Cost reduce(Problem& problem, const Control& control) {
    const int n = problem.size();
    Relaxation relaxed = relax(problem, control);
    const Cost usual = usualCell(problem.weights);
    Cost amount = relaxed.amount;
    for (Cost toll = usual / 16 + 1; toll <= usual && n <= kMostRepeatedStops; toll *= 2) {
        int exits = 0;
        for (Stop stop = 0; stop < n; ++stop)
            if (relaxed.previous[stop] != kNone) exits += problem.tree.exits(relaxed.previous[stop], stop);
        if (exits <= problem.tree.clusters()) break;
        amount -= addTolls(problem, toll);
        relaxed = relax(problem, control);
        amount += relaxed.amount;
    }
    return amount;
}

bool isSymmetric(const Matrix& matrix) {
    constexpr int kBand = 16;  // rows at a time, for the cache
    for (Stop first = 1; first < matrix.size(); first += kBand)
        for (Stop to = first; to < matrix.size(); ++to)
            for (Stop from = first; from < std::min(first + kBand, to); ++from)
                if (matrix[from][to] != matrix[to][from]) return false;
    return true;
}

Cost spread(const Matrix& matrix) {
    Cost least = 0, most = 1;
    const Cost* end = matrix[matrix.size() - 1] + matrix.size();
    for (const Cost* cell = matrix[0]; cell != end; ++cell) {
        least = std::min(least, *cell);
        most = std::max(most, *cell);
    }
    return most - least;
}

}  // namespace

void Problem::weigh(const Control& control) {
    assert(toll == 0 && hardInWeights.empty());
    if (windows)
        costOfTime =
            static_cast<double>(usualCell(weights)) / static_cast<double>(usualCell(windows->travel));
    rowPotentials.resize(size());
    columnPotentials.resize(size());
    symmetric = isSymmetric(weights);
    if (!symmetric) offset = reduce(*this, control);
    if (!clauses.empty()) {
        Cost prices = 0;
        for (const Clause& clause : clauses) prices += clause.hard() ? 0 : clause.price;
        hardPrice =
            std::min(4 * spread(weights) + prices, kRoom / size() / (mostHardLinksOfAStop(*this) + 1));
        floor = -subtractBonuses(*this);
    }
    if (tree.clusters() > 0) {
        toll = 4 * spread(weights);
        floor += addTolls(*this, toll);
    }
    offset -= floor;
}

Score Problem::score(const Order& tour) const {
    assert(count(tour) == size() && (!hasDepot || tour[0] == 0));
    const Sequence sequence(tour);
    Cost sum = 0;
    int exits = 0;
    for (int place = 0; place < size(); ++place) {
        sum += weight(sequence.at(place), sequence.at(place + 1));
        exits += tree.exits(sequence.at(place), sequence.at(place + 1));
        if (exits > tree.clusters()) return kWorst;
    }
    return precedence.keeps(tour) ? rulePenalty(sequence) + sum : kWorst;
}

}  // namespace directed
