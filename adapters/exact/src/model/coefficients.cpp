#include "model/coefficients.h"

#include <cstdlib>

void Coefficients::cover(const Ints& columns, int first) {
    const auto reset = [](auto& lists, int size) {
        lists.resize(size);
        for (auto& list : lists) list.clear();
    };
    const int nodes = model_.nodes();
    reset(equations_, equations());
    for (auto* lists : {&edges_, &ends_, &steps_}) reset(*lists, nodes);
    equationsOf_.assign(columns.size(), {-1, -1, -1});
    extraSlots_.assign(model_.extras, -1);
    sums_.resize(columns.size());
    isTouched_.resize(columns.size());
    inside_.resize(nodes);
    queued_.resize(equations());
    insideCounts_.resize(model_.closed.size());

    for (int slot = first; slot < sizeOf(columns); ++slot) {
        const auto join = [&](auto& lists, int u, int v) {
            lists[u].push_back({v, slot});
            lists[v].push_back({u, slot});
        };
        if (columns[slot] < model_.extras) {
            extraSlots_[columns[slot]] = slot;
            continue;
        }
        const Column& column = model_.columns[columns[slot]];
        const bool isPath = column.closed >= 0;
        equationsOf_[slot] = {column.u, column.v, isPath ? nodes + column.closed : -1};
        for (int row : equationsOf_[slot])
            if (row >= 0) equations_[row].push_back({slot, isPath && row < nodes ? -1.0 : 1.0});
        join(column.steps.empty() ? edges_ : ends_, column.u, column.v);
        for (int step : column.steps) join(steps_, model_.steps[step].first, model_.steps[step].second);
    }
}

inline void Coefficients::add(int slot, int amount) {
    if (!isTouched_[slot]) {
        isTouched_[slot] = true;
        touched_.push_back(slot);
    }
    sums_[slot] += amount;
}

void Coefficients::count(const NodeSet& set, Count kind) {
    set.forEach([&](int node) {
        inside_[node] = true;
        if (model_.closedOf[node] >= 0) ++insideCounts_[model_.closedOf[node]];
    });
    const auto scan = [&](int node, const std::vector<Edge>& edges) {
        for (const Edge& edge : edges)
            if (kind == Count::kInside ? inside_[edge.other] && edge.other < node : !inside_[edge.other])
                add(edge.slot, 1);
    };
    set.forEach([&](int node) {
        scan(node, edges_[node]);
        const int closed = model_.closedOf[node];
        if (closed < 0) return;
        if (kind == Count::kInside || insideCounts_[closed] < sizeOf(model_.closed[closed].nodes))
            scan(node, (kind == Count::kCrossings ? steps_ : ends_)[node]);
    });
    set.forEach([&](int node) {
        inside_[node] = false;
        if (model_.closedOf[node] >= 0) insideCounts_[model_.closedOf[node]] = 0;
    });
}

void Coefficients::accumulate(const Constraint& constraint) {
    for (const NodeSet& set : constraint.sets) {
        if (constraint.count != Count::kInside && 2 * set.size() > model_.nodes()) {
            count(set.complement(model_.nodes()), constraint.count);
        } else {
            count(set, constraint.count);
        }
    }
    for (const Term& term : constraint.terms)
        if (extraSlots_[term.column] >= 0) add(extraSlots_[term.column], term.factor);
}

void Coefficients::subtract(int row, int multiple) {
    for (const Entry& entry : equations_[row]) add(entry.index, entry.value > 0 ? -multiple : multiple);
}

// The multiple that cancels most entries, which is 0 unless another does better.
int Coefficients::bestMultiple(int row) const {
    constexpr int kMost = 8;
    int counts[2 * kMost + 1] = {};
    int best = 0;
    for (const Entry& entry : equations_[row]) {
        const int multiple = entry.value > 0 ? sums_[entry.index] : -sums_[entry.index];
        if (std::abs(multiple) <= kMost && ++counts[kMost + multiple] > counts[kMost + best]) best = multiple;
    }
    return counts[kMost + best] > counts[kMost] ? best : 0;
}

void Coefficients::drainInto(Entries& entries) {
    for (int slot : touched_) {
        if (sums_[slot]) entries.push_back({slot, static_cast<double>(sums_[slot])});
        sums_[slot] = 0;
        isTouched_[slot] = false;
    }
    touched_.clear();
}

SparseRow Coefficients::rowOf(const Constraint& constraint) {
    assert(touched_.empty());
    SparseRow row;
    accumulate(constraint);
    Ints queue;
    const auto enqueue = [&](int slot) {
        if (sums_[slot] == 0) return;
        for (int other : equationsOf_[slot])
            if (other >= 0 && !queued_[other]) {
                queued_[other] = true;
                queue.push_back(other);
            }
    };
    for (int slot : touched_) enqueue(slot);
    for (int next = 0; next < sizeOf(queue); ++next) {
        const int equation = queue[next];
        if (const int multiple = bestMultiple(equation)) {
            subtract(equation, multiple);
            row.multiples.push_back({equation, static_cast<double>(multiple)});
            for (const Entry& entry : equations_[equation]) enqueue(entry.index);
        }
        queued_[equation] = false;
    }
    drainInto(row.entries);
    return row;
}

void Coefficients::extend(SparseRow& row, const Constraint& constraint) {
    accumulate(constraint);
    for (const Entry& multiple : row.multiples) subtract(multiple.index, static_cast<int>(multiple.value));
    drainInto(row.entries);
}
