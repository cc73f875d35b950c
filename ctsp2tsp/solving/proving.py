"""`auto`: the search, and then a bounded effort to prove or improve its route."""

import math
from dataclasses import replace

from ctsp2tsp.checking.bounding import own_bound
from ctsp2tsp.checking.optimality import is_proven
from ctsp2tsp.checking.validity import route_objective
from ctsp2tsp.model.arrays import Cost, Ints
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.reductions.ceiling import under_ceiling
from ctsp2tsp.solving.abilities import needs_of
from ctsp2tsp.solving.ceilings import search_under_ceiling
from ctsp2tsp.solving.registry import BOUNDED_SETTINGS, DEFAULT, PROVER
from ctsp2tsp.solving.request import Found, Request
from ctsp2tsp.solving.solver import Method
from ctsp2tsp_adapters.contract import Job

MOST_PROVEN_STOPS = 500  # Beyond this a proof is unlikely, and to try would slow the answer.
_SEARCH_SHARE = 0.8  # of a time limit, at most, so that a route that took long to find still gets a bound


def search_and_prove(instance: Instance, method: Method, request: Request) -> tuple[Ints, Found]:
    """`method` is the search's. Spare time goes to the proof while that makes headway, then to the search."""
    if not _is_within_reach(instance):
        return search_under_ceiling(instance, DEFAULT, method, request)
    usual = request.with_share_of_time(_SEARCH_SHARE)._replace(use_spare_time=False)
    route, found = search_under_ceiling(instance, DEFAULT, method, usual)
    if _is_open(instance, route, found, request):
        route, found = _prove(instance, route, found, request)
    if request.deadline is not None and request.use_spare_time and _is_open(instance, route, found, request):
        # With the same seed the search would begin by repeating itself.
        again = request._replace(initial=route, seed=request.seed ^ 1)
        route, later = search_under_ceiling(instance, DEFAULT, method, again, searched=True)
        found = later._replace(lower_bound=_highest(found.lower_bound, later.lower_bound), notes=found.notes)
    return route, found


def best_bound(instance: Instance, route: Ints | None, request: Request, *, after_auto: bool = False) -> Cost:
    """What `--bound` gives. `route` is a valid route, if there is one."""
    bound = -math.inf
    if _is_within_reach(instance) and not after_auto:
        # A proof is far easier from the best route, which the given one need not be.
        plain = Request(
            request.interrupt,
            deadline=request.deadline,
            use_spare_time=False,
            threads=request.threads,
            initial=route,
        )
        better, found = search_and_prove(instance, DEFAULT.configure({}), plain)
        if found.lower_bound is not None and not found.impossible:
            bound = found.lower_bound
        if is_proven(instance, better, bound):
            return bound
        if route_objective(instance, better) < math.inf:
            route = better
    if route is not None:
        instance = under_ceiling(instance, route_objective(instance, route)) or instance
    job = Job(deadline=request.deadline, threads=request.threads, interrupt=request.interrupt)
    return max(bound, own_bound(instance, route, job))


def _is_within_reach(instance: Instance) -> bool:
    fits = instance.n <= MOST_PROVEN_STOPS and PROVER.abilities.obstacle(needs_of(instance)) is None
    return fits and PROVER.version() is not None


def _prove(instance: Instance, route: Ints, found: Found, request: Request) -> tuple[Ints, Found]:
    """The route stands whatever happens to the proof, so a prover that dies is only a warning."""
    proving = request._replace(initial=route, penalty="auto", keep_files=None)
    method = PROVER.configure(BOUNDED_SETTINGS)
    route, proof = search_under_ceiling(instance, replace(PROVER, start=None), method, proving, searched=True)
    notes = found.notes
    if proof.failure:
        notes += (f"the attempt to prove the route optimal failed: {proof.failure.splitlines()[0]}",)
    elif proof.impossible:
        notes += proof.notes
    bound = _highest(found.lower_bound, proof.lower_bound)
    return route, proof._replace(lower_bound=bound, notes=notes, failure=None)


def _is_open(instance: Instance, route: Ints, found: Found, request: Request) -> bool:
    """Whether more work is both wanted and of use."""
    if found.failure or found.impossible or found.stop_reason == "target" or request.halted():
        return False
    return found.lower_bound is None or not is_proven(instance, route, found.lower_bound)


def _highest(*bounds: Cost | None) -> Cost | None:
    return max((bound for bound in bounds if bound is not None), default=None)
