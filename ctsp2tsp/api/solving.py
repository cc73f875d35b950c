"""Solve an instance, and verify the answer before anybody sees it."""

import math
import operator
import os
import time
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from ctsp2tsp.atomic import StrPath
from ctsp2tsp.checking.figures import figures
from ctsp2tsp.checking.impossible import refuse_hopeless_windows
from ctsp2tsp.checking.no_route import no_route
from ctsp2tsp.checking.optimality import is_proven
from ctsp2tsp.checking.validity import Inspection, findings, inspect, inspect_tour
from ctsp2tsp.cores import available_cores
from ctsp2tsp.deferred import Deferred
from ctsp2tsp.errors import InputError, SolverError
from ctsp2tsp.model.arrays import Cost, Ints
from ctsp2tsp.model.depots import parted_depots
from ctsp2tsp.model.instance import Instance, StopId
from ctsp2tsp.model.result import CutShortError, Result
from ctsp2tsp.reductions import reported_reduction
from ctsp2tsp.reductions.penalty import parse_penalty
from ctsp2tsp.solving.ceilings import search_under_ceiling
from ctsp2tsp.solving.interrupts import catching_interrupts
from ctsp2tsp.solving.registry import AUTO, choose, find
from ctsp2tsp.solving.request import Found, Request
from ctsp2tsp.solving.ties import earliest
from ctsp2tsp.text import listing

if TYPE_CHECKING:
    from ctsp2tsp.solving import proving
else:
    proving = Deferred("ctsp2tsp.solving.proving")

_MAX_SEED = 2**31 - 1
_MAX_THREADS = 1024
_SEARCH_SHARE = 0.75  # of the time limit, when the bound needs the rest
_CHECKING_SECONDS_PER_STOP = 2e-6


def solve(
    instance: Instance,
    solver: str = AUTO,
    *,
    seed: int = 1,
    time_limit: float | None = None,
    threads: int | None = None,
    target: float | None = None,
    penalty: str | float = "auto",
    params: Mapping[str, object] | None = None,
    initial: Iterable[StopId] | None = None,
    bound: bool = False,
    keep_files: StrPath | None = None,
    on_log: Callable[[str], None] | None = None,
    on_progress: Callable[[Cost], None] | None = None,
) -> Result:
    """Find the shortest valid tour that the solver can, and verify it.

    Ctrl-C raises nothing: it returns the best tour so far, with the `stop_reason` "interrupted".

    Args:
        instance: The problem.
        solver: A name that `ctsp2tsp solvers` lists. "auto" searches and then tries to prove its tour,
            "eax" only searches, and "exact" goes on until it has a proof.
        seed: The same seed gives the same tour, unless a time limit cuts in.
        time_limit: Seconds after which the best tour so far is returned.
        threads: How many to use; all cores by default.
        target: Stop at a tour with this objective, or a lower one.
        penalty: M, for the solvers that add it between clusters: "auto" for the smallest safe one, a
            number, or a multiple of the largest cost such as "10x".
        params: The solver's own settings.
        initial: A valid tour to start from. The result is never worse.
        bound: Compute a lower bound even if the solver gives none.
        keep_files: A folder in which to keep the solver's files and log.
        on_log: Gets each line of the solver's log, possibly on another thread.
        on_progress: Gets the cost of each better tour, possibly on another thread.

    Returns:
        The tour, its cost, and how good it is known to be.

    Raises:
        InputError: An argument is wrong, or the solver cannot take this problem.
        NoRouteError: No route was found that keeps every hard condition.
        SolverError: The solver is missing or failed. If there was a tour by then, the error holds the
            best one as its `result`.

    Examples:
        >>> instance = ctsp2tsp.read("instances/demo100.gtsp")
        >>> result = ctsp2tsp.solve(instance, seed=1)
        >>> result.cost, len(result.tour)
        (8048, 100)
    """
    began = time.monotonic()
    check_settings(seed, time_limit, threads, target)
    chosen = choose(solver, instance)
    chosen.require_installed()
    refuse_hopeless_windows(instance)
    given = {key: str(value) for key, value in (params or {}).items()}
    with catching_interrupts() as interrupt:
        request = Request(
            seed=int(seed),
            deadline=_deadline(instance, began, time_limit),
            threads=int(threads or available_cores()),
            target=target,
            penalty=parse_penalty(penalty),
            initial=None if initial is None else _initial_route(instance, initial),
            keep_files=None if keep_files is None else _folder(keep_files),
            on_log=on_log,
            on_progress=on_progress and _only_improvements(on_progress),
            interrupt=interrupt,
        )
        searching = request.with_share_of_time(_SEARCH_SHARE) if bound else request
        method = chosen.configure(given)
        if solver == AUTO:
            route, found = proving.search_and_prove(instance, method, searching)
        else:
            route, found = search_under_ceiling(instance, chosen, method, searching)
        if instance.has_beginning:
            route = earliest(instance, route)
        inspection, cost, objective = _verified(instance, chosen.name, route, found)
        bounds = [] if found.lower_bound is None else [found.lower_bound]
        if bound and not interrupt.is_set() and not (bounds and is_proven(instance, route, bounds[0])):
            bounds.append(proving.best_bound(instance, route, request, after_auto=solver == AUTO))
        compared = figures(instance, inspection, max(bounds, default=None))
        tour, shown = instance.tour_of(route), reported_reduction(instance, request.penalty)
    lowest = compared["lower_bound"]
    if lowest is not None and lowest > objective:
        raise SolverError(f"{chosen.name} gave the bound {lowest}, above a tour of {objective}")

    result = Result(
        cost=cost,
        feasible=True,
        violations=[],
        penalty=None if shown is None else shown.penalty,
        penalised_cost=None if shown is None else cost + shown.penalised_edges * shown.penalty,
        warnings=[
            *instance.warnings,
            *parted_depots(instance, route),
            *(shown.warnings if shown else ()),
            *found.notes,
        ],
        status="optimal" if lowest == objective else "feasible",
        stop_reason="failed" if found.failure else "interrupted" if interrupt.is_set() else found.stop_reason,
        solver=chosen.name,
        seed=int(seed),
        params=given,
        seconds=round(time.monotonic() - began, 4),
        tour=tour,
        **findings(instance, inspection, route),
        **compared,
    )
    if found.failure:
        raise CutShortError(found.failure, result)
    return result


def warm_up(solver: str, params: Mapping[str, object] | None = None) -> None:
    """Load or compile a solver now, so that no later `solve` in this process spends its time on that."""
    if solver != AUTO:
        find(solver).configure(params or {}).warm_up()


def check_settings(seed: int, time_limit: float | None, threads: int | None, target: float | None) -> None:
    for name, value, least, most in (("--seed", seed, 0, _MAX_SEED), ("--threads", threads, 1, _MAX_THREADS)):
        if value is not None and not least <= operator.index(value) <= most:
            raise InputError(f"{name} must be from {least} to {most}, not {value}")
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"--time-limit must be more than 0 seconds, not {time_limit:g}")
    if target is not None and not math.isfinite(target):
        raise InputError(f"--target must be a finite number, not {target}")


def _deadline(instance: Instance, began: float, time_limit: float | None) -> float | None:
    if time_limit is None or time_limit > 1e8:  # years, which the system's timers cannot hold
        return None
    return began + time_limit - min(time_limit / 2, _CHECKING_SECONDS_PER_STOP * instance.n)


def _folder(path: StrPath) -> Path:
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise InputError(f"--keep-files {path}: {error.strerror}") from error
    if not os.access(path, os.W_OK):
        raise InputError(f"--keep-files {path}: the folder cannot be written")
    return Path(path).resolve()


def _initial_route(instance: Instance, tour: Iterable[StopId]) -> Ints:
    inspection = inspect_tour(instance, tour)
    # A tour that is merely late is still a good start.
    if faults := [violation.message for violation in inspection.violations if violation.kind != "late"]:
        raise InputError(f"the initial tour is not valid: {listing(faults, most=3)}")
    return inspection.route


def _only_improvements(report: Callable[[Cost], None]) -> Callable[[Cost], None]:
    best = math.inf

    def filtered(cost: Cost) -> None:
        nonlocal best
        if cost < best:
            best = cost
            report(cost)

    return filtered


def _verified(instance: Instance, solver: str, route: Ints, found: Found) -> tuple[Inspection, Cost, Cost]:
    """A valid route's inspection, cost and objective."""
    inspection = inspect(instance, route)
    violations, cost, objective = inspection.violations, inspection.cost, inspection.objective
    if violations and found.failure:
        raise SolverError(found.failure)
    if violations and all(violation.kind in ("forbidden", "rule", "late") for violation in violations):
        raise no_route(instance, inspection, found.notes, proven=found.impossible)
    if violations or inspection.reversed or cost is None or objective is None:
        reason = violations[0].message if violations else "it runs backwards"
        raise SolverError(f"{solver} returned a tour that is not valid: {reason}")
    return inspection, cost, objective
