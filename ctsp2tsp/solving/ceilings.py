"""Search on costs that are scaled by what good routes use. `reductions/ceiling.py` says why that is sound."""

import sys
from functools import partial

from ctsp2tsp.checking.validity import route_objective
from ctsp2tsp.model.arrays import Cost, Ints
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.reductions.ceiling import may_need_ceiling, under_ceiling
from ctsp2tsp.solving.dispatch import search
from ctsp2tsp.solving.registry import DEFAULT, QUICK_SETTINGS
from ctsp2tsp.solving.request import Found, Request
from ctsp2tsp.solving.solver import Method, Solver


def search_under_ceiling(
    instance: Instance, solver: Solver, method: Method, request: Request, *, searched: bool = False
) -> tuple[Ints, Found]:
    """As `search`, with outsized legs and prices lowered. It is repeated if its route lowers them again.

    `searched` says that the initial route comes from a search, so a quick one would not lower the ceiling.
    """
    # A penalty of the user's own is meant for the costs as they are.
    if request.penalty != "auto" or not may_need_ceiling(instance):
        return search(instance, solver, method, request)
    measure = partial(route_objective, instance)
    lowered, known = _first_ceiling(instance, request, searched)
    while True:
        fitted = _with_whole_range(method) if may_need_ceiling(lowered) else method
        route, found = search(lowered, solver, fitted, _reporting_up_to(measure(known), request))
        if found.stop_reason != "finished" or found.failure:
            return min(route, known, key=measure), found
        lower = under_ceiling(lowered, measure(route))
        if lower is None:
            return route, found
        lowered, known, request = lower, route, request._replace(initial=route)


def _first_ceiling(instance: Instance, request: Request, searched: bool) -> tuple[Instance, Ints]:
    """The problem under the ceiling that quick searches find, and their best route."""
    lowered, known = instance, request.initial
    if known is not None:
        lowered = under_ceiling(instance, route_objective(instance, known)) or instance
    while known is None or (not searched and may_need_ceiling(lowered)):
        quick = request.for_starting_route()._replace(initial=known, target=None, on_progress=None)
        known = search(lowered, DEFAULT, DEFAULT.configure(QUICK_SETTINGS), quick)[0]
        lower = under_ceiling(lowered, route_objective(instance, known))
        if lower is None:
            break
        lowered = lower
    return lowered, known


def _with_whole_range(method: Method) -> Method:
    """Where routes must pay an outsized amount, the other costs need every digit that the solver has."""
    return method._replace(form=lambda needs: method.form(needs)._replace(fine_edge=sys.maxsize))


def _reporting_up_to(objective: Cost, request: Request) -> Request:
    """A route above that objective may pay for a lowered item, so its reported cost would be too low."""
    report = request.on_progress
    if report is None:
        return request
    return request._replace(on_progress=lambda cost: report(cost) if cost <= objective * (1 + 1e-6) else None)
