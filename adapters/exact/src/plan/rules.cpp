#include "plan/rules.h"

#include <map>

namespace {

bool mustHold(const Clause& clause) { return clause.price == kHard && clause.links.size() == 1; }

int childFor(const Problem& problem, const Family& family, int group) {
    return family.childOf[problem.groups.stops(group)[0]];
}

Family familyOf(const Problem& problem, int parent) {
    Ints children = problem.groups.children(parent);
    eraseIf(children, [](int child) { return child == 0; });  // the depot
    Family family;
    family.size = sizeOf(children);
    family.childOf.assign(problem.n, family.size);
    for (int child = 0; child < family.size; ++child)
        for (int stop : problem.groups.stops(children[child])) family.childOf[stop] = child;

    family.mustPrecede.assign(family.size, Flags(family.size));
    for (const Clause& clause : problem.clauses)
        if (const Link& link = clause.links[0];
            mustHold(clause) && link.before && problem.groups.parent(link.a) == parent)
            family.mustPrecede[childFor(problem, family, link.a)][childFor(problem, family, link.b)] = true;
    for (int a = 0; a < sizeOf(problem.precedes); ++a) {
        const int early = family.childOf[a];
        for (int b = 0; early < family.size && b < problem.n; ++b) {
            const int late = family.childOf[b];
            if (!problem.precedes[a][b] || late == early || late == family.size) continue;
            family.mustPrecede[early][late] = true;
            family.hasImplied = true;
        }
    }
    for (int middle = 0; middle < family.size; ++middle)
        for (Flags& later : family.mustPrecede)
            if (later[middle])
                std::transform(later.begin(), later.end(), family.mustPrecede[middle].begin(), later.begin(),
                               std::bit_or<char>());
    return family;
}

// The families in which a clause or a precedence speaks of the order, by their parent.
std::map<int, Family> familiesOf(const Problem& problem) {
    std::map<int, Family> families;
    for (const Clause& clause : problem.clauses)
        for (const Link& link : clause.links)
            if (const int parent = problem.groups.parent(link.a); link.before && !families.count(parent))
                families[parent] = familyOf(problem, parent);
    for (int group = problem.n; !problem.precedes.empty() && group <= problem.groups.size(); ++group) {
        const int parent = group < problem.groups.size() ? group : kTop;
        if (families.count(parent)) continue;
        if (Family family = familyOf(problem, parent); family.hasImplied)
            families[parent] = std::move(family);
    }
    return families;
}

// No arc leads back, or past a child that must come between its ends.
void barAgainstOrder(Problem& problem, const Family& family) {
    const int outside = family.size;
    std::vector<Flags> barred(outside + 1, Flags(outside + 1));
    for (int a = 0; a < outside; ++a) {
        for (int b = 0; b < outside; ++b) {
            if (!family.mustPrecede[a][b]) continue;
            barred[b][a] = barred[outside][b] = barred[a][outside] = true;
            std::transform(family.mustPrecede[b].begin(), family.mustPrecede[b].end(), barred[a].begin(),
                           barred[a].begin(), std::bit_or<char>());
        }
    }
    for (int from = 0; from < problem.n; ++from)
        for (int to = 0; to < problem.n; ++to)
            if (barred[family.childOf[from]][family.childOf[to]]) problem.bar(from, to);
}

void spreadToStops(Problem& problem, const Family& family) {
    for (int a = 0; a < sizeOf(problem.precedes); ++a) {
        const int early = family.childOf[a];
        for (int b = 0; early < family.size && b < problem.n; ++b)
            if (const int late = family.childOf[b]; late < family.size && family.mustPrecede[early][late])
                problem.precedes[a][b] = true;
    }
}

void barAllButLink(Problem& problem, const Link& link) {
    Flags linked(problem.n);
    for (int group : {link.a, link.b})
        for (int stop : problem.groups.stops(group)) linked[stop] = true;
    for (int other = 0; other < problem.n; ++other) {
        if (linked[other]) continue;
        for (int stop : problem.groups.stops(link.a)) problem.bar(stop, other);
        for (int stop : problem.groups.stops(link.b)) problem.bar(other, stop);
    }
}

}  // namespace

bool barArcs(Problem& problem) {
    for (const Clause& clause : problem.clauses)
        if (mustHold(clause) && !clause.links[0].before) barAllButLink(problem, clause.links[0]);
    for (const auto& [parent, family] : familiesOf(problem)) {
        for (int child = 0; child < family.size; ++child)
            if (family.mustPrecede[child][child]) return false;
        barAgainstOrder(problem, family);
        spreadToStops(problem, family);
    }
    return true;
}

void addRules(Model& model) {
    assert(model.columns.empty());
    const Problem& problem = *model.problem;
    const auto newColumn = [&](Cost cost) {
        model.columns.emplace_back(-1, -1, cost);
        return model.extras++;
    };
    std::map<int, Family> families = familiesOf(problem);
    std::map<std::tuple<int, int, int>, int> orders;
    for (const Clause& clause : problem.clauses) {
        Constraint row;
        row.lower = 1;
        for (const Link& link : clause.links) {
            if (!link.before) {
                row.sets.push_back(
                    model.arcsBetween(problem.groups.stops(link.a), problem.groups.stops(link.b)));
                continue;
            }
            const int parent = problem.groups.parent(link.a);
            Family& family = families[parent];
            const int a = childFor(problem, family, link.a);
            const int b = childFor(problem, family, link.b);
            const auto [order, isNew] =
                orders.try_emplace({parent, std::min(a, b), std::max(a, b)}, model.extras);
            if (isNew) family.orders.push_back({std::min(a, b), std::max(a, b), newColumn(0)});
            row.terms.push_back({order->second, a < b ? 1 : -1});
            row.lower -= a > b;
        }
        if (clause.price != kHard) row.terms.push_back({newColumn(clause.price), 1});
        model.rows.push_back(shared(std::move(row)));
    }
    for (auto& [parent, family] : families) model.families.push_back(std::move(family));
}

bool isRuledInside(const Problem& problem, int cluster) {
    const Ints& stops = problem.groups.stops(cluster);
    for (int a : stops)
        for (int b : stops)
            if (!problem.precedes.empty() && problem.precedes[a][b]) return true;
    for (const Clause& clause : problem.clauses)
        for (const Link& link : clause.links)
            if (problem.groups.parent(link.a) == cluster && problem.groups.parent(link.b) == cluster)
                return true;
    return false;
}
