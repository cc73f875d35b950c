"""An independent optimum of a `Routing`: a model with flows and arrival times, solved by HiGHS."""

import math
from itertools import permutations

import highspy

from ctsp2tsp_adapters.highs.engine import new_highs


def optimum_by_highs(routing, arcs=None):
    """Infinite if no tour is valid. The costs, prices and times must be small. `arcs` are the open ones."""
    n, model = routing.n, new_highs(mip_rel_gap=0.0)
    used = {arc: model.addBinary(obj=float(routing.matrix[arc])) for arc in arcs or permutations(range(n), 2)}
    flow = {arc: model.addVariable(0, n - 1) for arc in used}

    def between(variables, tails, heads):
        return model.qsum(variables[a, b] for a in tails for b in heads if (a, b) in used)

    def place(stop):
        """The flow drops by one at each stop."""
        return n - between(flow, range(n), [stop])

    for (a, b), arc in used.items():
        model.addConstr(flow[a, b] <= (n - 1) * arc)
        if a < b and (b, a) in used:
            model.addConstr(arc + used[b, a] <= 1)
    for stops in routing.members:
        others = sorted(set(range(n)) - set(stops))
        model.addConstr(between(used, stops, others) == 1)
        model.addConstr(between(used, others, stops) == 1)
    for stop in range(1, n):
        model.addConstr(between(flow, range(n), [stop]) - between(flow, [stop], range(n)) == 1)
    for links, price in routing.clauses:
        options = [] if price is None else [model.addBinary(obj=price)]
        for kind, a, b in links:
            holds, firsts, seconds = model.addBinary(), routing.members[a], routing.members[b]
            if kind == "then":
                model.addConstr(holds <= between(used, firsts, seconds))
            else:
                model.addConstr(place(firsts[0]) <= place(seconds[0]) + n * (1 - holds))
            options.append(holds)
        model.addConstr(model.qsum(options) >= 1)
    if routing.timing:
        _add_windows(model, used, routing.timing)
    model.run()
    if model.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return math.inf
    assert model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return round(model.getObjectiveValue())


def _add_windows(model, used, timing):
    horizon = int(timing.earliest.max() + timing.travel.max(axis=1).sum())
    begins = [model.addVariable(earliest, horizon) for earliest in timing.earliest.tolist()]
    for (a, b), arc in used.items():
        arrival = (begins[a] if a else 0) + int(timing.travel[a, b])
        model.addConstr(begins[b] - arrival >= 2 * horizon * (arc - 1))
    for begin, latest in zip(begins, timing.latest.tolist(), strict=True):
        late = model.addVariable(0, math.inf if timing.late_price else 0, obj=timing.late_price or 0)
        model.addConstr(begin - late <= min(latest, horizon))
