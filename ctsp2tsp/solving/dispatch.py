"""One search: a starting tour if the solver wants one, the solver's run, and the better of the two."""

import math
from collections.abc import Mapping
from functools import cache, partial

from ctsp2tsp.checking.validity import route_objective
from ctsp2tsp.errors import SolverError
from ctsp2tsp.model.arrays import Ints
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.reductions.consistency import route_within_rules
from ctsp2tsp.reductions.repair import first_route, from_cluster_start
from ctsp2tsp.reductions.splitting import flattened
from ctsp2tsp.solving.abilities import needs_of
from ctsp2tsp.solving.posing import pose
from ctsp2tsp.solving.registry import AUTO, QUICK_SETTINGS, choose
from ctsp2tsp.solving.request import Found, Request
from ctsp2tsp.solving.running import run_once
from ctsp2tsp.solving.solver import Method, Solver
from ctsp2tsp.solving.tiny import is_tiny, solve_tiny
from ctsp2tsp_adapters.contract import Form, RankedForm

_LEAST_OVERLAPPED_STOPS = 400  # With fewer, a first quick search would take longer than the overlap saves.


def search(instance: Instance, solver: Solver, method: Method, request: Request) -> tuple[Ints, Found]:
    """The best route known when the solver stops or dies. It is never worse than the starting one."""
    flat, offset = flattened(instance)
    route, found = _search(flat, solver, method, request.raised_by(offset))
    if found.lower_bound is not None:
        found = found._replace(lower_bound=found.lower_bound - offset)
    return from_cluster_start(instance, route), found


def _search(instance: Instance, solver: Solver, method: Method, request: Request) -> tuple[Ints, Found]:
    form = method.form(needs_of(instance))
    if instance.rules and request.initial is None:
        request = request._replace(initial=route_within_rules(instance))
    if is_tiny(instance):
        return solve_tiny(instance)
    measure = partial(route_objective, instance)
    # A price that rules forbidden edges out takes much of a narrow range, so try a milder one first.
    # A best tour that avoids them at the mild price is just as good.
    posed = pose(instance, form, request.penalty, strict=solver.start is None)
    request = _with_starting_route(instance, solver, form, request)
    found = run_once(solver.name, posed, request, measure)
    may_retry = not (posed.strict or found.failure or request.halted())
    if may_retry and found.route is not None and measure(found.route) == math.inf:
        found = run_once(solver.name, pose(instance, form, request.penalty, strict=True), request, measure)
    if found.failure and request.search is not None:
        request = request._replace(initial=request.search())  # The solver may have died before it asked.

    best, start, note = found.route, request.initial, None
    if best is None and start is None and found.failure:
        raise SolverError(found.failure)
    if best is None:
        best = first_route(instance) if start is None else start
        if not found.impossible:
            note = f"{solver.name} had no tour when it was stopped, so this is the starting tour"
    elif start is not None and measure(start) < measure(best):
        best, note = start, f"{solver.name} did not improve on the starting tour, so that is the result"
    return best, found._replace(notes=(*found.notes, note)) if note else found


def _with_starting_route(instance: Instance, solver: Solver, form: Form, request: Request) -> Request:
    """With the tour of ours that the solver starts from, and that stands in if it finds none in time."""
    if solver.start is None or (solver.start == "quick" and request.initial is not None):
        return request
    ours, early = choose(AUTO, instance), request.for_starting_route()

    def route_by(settings: Mapping[str, str]) -> Ints:
        return search(instance, ours, ours.configure(settings), early)[0]

    if solver.start == "quick":
        return request._replace(initial=route_by(QUICK_SETTINGS))
    if _can_overlap(instance, form, request):
        return request._replace(initial=route_by(QUICK_SETTINGS), search=cache(lambda: route_by({})))
    return request._replace(initial=route_by({}))


def _can_overlap(instance: Instance, form: Form, request: Request) -> bool:
    """Whether the solver should begin beside the search. Kept files must hold the tour that it works from."""
    able = not isinstance(form, RankedForm) and form.overlaps_search and request.keep_files is None
    return able and request.threads > 1 and instance.n >= _LEAST_OVERLAPPED_STOPS
