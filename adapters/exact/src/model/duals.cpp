#include "model/duals.h"

void Charges::add(const NodeSet& set, Fixed eachEnd, Fixed both) {
    for (int at = 0; at < sizeOf(set.limits); ++at) {
        ends_[set.limits[at]] += at % 2 ? -eachEnd : eachEnd;
        events_.push_back({set.limits[at], &set, at % 2 ? -both : both});
    }
}

void Charges::finish() {
    for (int node = 1; node < sizeOf(ends_); ++node) ends_[node] += ends_[node - 1];
    std::sort(events_.begin(), events_.end(), [](const Event& a, const Event& b) { return a.node < b.node; });
}

template <class Add>
void Charges::Sweep::advance(int u, Add add) {
    for (; next_ < sizeOf(charges_.events_) && charges_.events_[next_].node <= u; ++next_) {
        Fixed change = charges_.events_[next_].change;
        for (int limit : charges_.events_[next_].set->limits) {
            add(limit, change);
            change = -change;
        }
    }
}

Fixed Charges::Sweep::at(int u, int v) {
    if (charges_.events_.empty()) return 0;
    assert(next_ == 0 || charges_.events_[next_ - 1].node <= u);
    const int applied = next_;
    advance(u, [&](int node, Fixed change) {
        differences_[node] += change;
        for (int at = node + 1; at < sizeOf(tree_); at += at & -at) tree_[at] += change;
    });
    constexpr int kLongestWalk = 8;
    if (next_ == applied && last_ <= v && v <= last_ + kLongestWalk) {
        while (last_ < v) sum_ += differences_[++last_];
    } else {
        sum_ = 0;
        for (int at = v + 1; at > 0; at -= at & -at) sum_ += tree_[at];
        last_ = v;
    }
    return sum_ + charges_.ends_[u] + charges_.ends_[v];
}

void Charges::Sweep::row(int u, int end, std::vector<Fixed>& found) {
    advance(u, [&](int node, Fixed change) { differences_[node] += change; });
    Fixed sum = charges_.ends_[u];
    for (int v = 0; v < end; ++v) found[v] = (sum += differences_[v]) + charges_.ends_[v];
}

Duals::Duals(const Model& model, std::vector<Fixed> nodes, Cuts rows, const std::vector<Fixed>& values)
    : model_(&model),
      rows_(std::move(rows)),
      nodes_(std::move(nodes)),
      extras_(model.extras),
      ends_(model.nodes()),
      steps_(model.nodes()) {
    for (int node = 0; node < model.nodes(); ++node) constant_ += nodes_[node] * model.degreeOf(node);
    for (int at = 0; at < sizeOf(rows_); ++at) {
        const Constraint& row = *rows_[at];
        const Fixed value = values[at];
        if (value == 0) continue;
        assert(value > 0 ? row.lower > -kNoLimit : row.upper < kNoLimit);
        constant_ += value * (value > 0 ? row.lower : row.upper);
        for (const Term& term : row.terms) extras_[term.column] += value * term.factor;
        Charges& charges = row.count == Count::kCrossings && !model.steps.empty() ? steps_ : ends_;
        const bool inside = row.count == Count::kInside;
        for (const NodeSet& set : row.sets) charges.add(set, inside ? 0 : value, inside ? value : -2 * value);
    }
    ends_.finish();
    steps_.finish();
}

std::vector<Fixed> Duals::reducedCosts(const Ints& columns) const {
    assert(std::is_sorted(columns.begin(), columns.end()));
    std::vector<Fixed> ofSteps, reduced;
    Charges::Sweep alongPaths(steps_);
    Charges::Sweep alongEdges(steps_);
    Charges::Sweep byEnds(ends_);
    for (const auto& [u, v] : model_->steps) ofSteps.push_back(alongPaths.at(u, v));
    reduced.reserve(columns.size());
    for (int number : columns) {
        const Column& column = model_->columns[number];
        Fixed charge = 0;
        if (number < model_->extras) {
            charge = extras_[number];
        } else {
            const Fixed ends = nodes_[column.u] + nodes_[column.v];
            charge = byEnds.at(column.u, column.v) + (column.closed < 0 ? ends : -ends);
            if (column.steps.empty()) charge += alongEdges.at(column.u, column.v);
            for (int step : column.steps) charge += ofSteps[step];
        }
        reduced.push_back(toFixed(column.cost) - charge);
    }
    return reduced;
}
