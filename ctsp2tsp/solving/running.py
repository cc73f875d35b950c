"""Run a solver once on a posed problem, and bring its answer back in the input's terms."""

import math
from collections.abc import Callable

import numpy as np

from ctsp2tsp.errors import SolverError
from ctsp2tsp.model.arrays import Cost, Ints
from ctsp2tsp.reductions import Reduction
from ctsp2tsp.solving.posing import Posed
from ctsp2tsp.solving.request import Found, Request
from ctsp2tsp.text import format_cost
from ctsp2tsp_adapters.contract import AdapterError, Outcome

_NOTABLE_ROUNDING = 1e-4  # of the cost


def run_once(name: str, posed: Posed, request: Request, measure: Callable[[Ints], Cost]) -> Found:
    """`name` is the solver's, for messages. `measure` gives a route's objective."""
    job = request.job(posed.reduction.units, posed.reduction.order_of)
    start, target = request.initial, request.target
    if request.interrupt.is_set():
        outcome = Outcome(None, "interrupted")
    elif start is not None and target is not None and measure(start) <= target:
        outcome = Outcome(job.initial, "target", notes=("the starting tour already meets the target",))
    else:
        try:
            outcome = posed.run(job)
        except AdapterError as error:
            outcome = Outcome(None, failure=str(error))
    return _bring_back(name, outcome, posed.reduction, measure)


def _bring_back(name: str, outcome: Outcome, reduction: Reduction, measure: Callable[[Ints], Cost]) -> Found:
    units, reason, bound = reduction.units, outcome.stop_reason, outcome.lower_bound
    route, notes = None, list(outcome.notes)
    if outcome.order is not None:
        if not np.array_equal(np.sort(outcome.order), np.arange(reduction.size)):
            raise SolverError(
                f"{name} returned a tour that does not hold each of the {reduction.size:,} stops once"
            )
        route, repaired = reduction.route_of(outcome.order)
        if outcome.proven:
            bound = reduction.length(outcome.order)
        if repaired:
            notes.append(f"the tour from {name} split a cluster or broke the route's order, and was repaired")
            reason = "finished" if reason == "target" else reason
        if units.error and (units.whole or units.error > _NOTABLE_ROUNDING * abs(measure(route))):
            step = format_cost(1 / units.scale)
            notes.append(f"costs were coarsened to steps of {step} to fit the range of {name}")
    true_bound = None if bound is None else units.true_bound(bound)
    if outcome.proven and outcome.order is None:
        true_bound = math.inf
    return Found(route, reason, true_bound, tuple(notes), outcome.failure)
