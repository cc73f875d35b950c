"""Check a tour from any source."""

import math
import threading
from collections.abc import Iterable

from ctsp2tsp.checking.claims import judge_claim
from ctsp2tsp.checking.figures import figures
from ctsp2tsp.checking.validity import findings, inspect, inspect_tour
from ctsp2tsp.errors import InputError
from ctsp2tsp.model.arrays import Cost
from ctsp2tsp.model.instance import Instance, StopId
from ctsp2tsp.model.result import Claim, Report
from ctsp2tsp.reductions import reported_reduction
from ctsp2tsp.reductions.penalty import parse_penalty
from ctsp2tsp.solving.proving import best_bound
from ctsp2tsp.solving.request import Request
from ctsp2tsp.solving.tiny import best_by_enumeration, is_tiny


def verify(
    instance: Instance,
    tour: Iterable[StopId],
    *,
    claimed: float | None = None,
    penalty: str | float = "auto",
    bound: bool = False,
) -> Report:
    """Recompute the cost of a tour from any source, and name every condition that it breaks.

    Args:
        instance: The problem.
        tour: The stops' ids. A round trip may begin at any stop, and may repeat that stop at its end.
        claimed: A cost that somebody stated for the tour, to be checked.
        penalty: The M that the claimed cost may include, as for `solve`.
        bound: Also compute a lower bound, and the gap to it.

    Returns:
        The findings. A tour that is not valid raises nothing: `feasible` is then false.

    Examples:
        >>> square = ctsp2tsp.Instance.from_coordinates([[0, 0], [0, 3], [4, 3], [4, 0]], "aabb")
        >>> ctsp2tsp.verify(square, [0, 1, 2, 3]).cost == 14
        True
        >>> ctsp2tsp.verify(square, [0, 2, 1, 3]).feasible
        False
    """
    choice = parse_penalty(penalty)
    if claimed is not None and not math.isfinite(claimed):
        raise InputError(f"--claimed must be a finite number, not {claimed}")
    given = list(tour)
    inspection = inspect_tour(instance, given)
    route, cost, violations, backwards, *_ = inspection
    valid_cost = None if violations else cost

    warnings = list(instance.warnings)
    if backwards and not violations:
        warnings.append("the tour is valid only when read backwards, which costs the same")
    reduction = reported_reduction(instance, choice)
    penalised = None
    if reduction is not None:
        warnings += reduction.warnings
        if valid_cost is not None:
            penalised = valid_cost + reduction.penalised_edges * reduction.penalty

    claim = None
    if claimed is not None:
        stated: Cost = int(claimed) if float(claimed).is_integer() else float(claimed)
        if cost is None:
            claim = Claim(stated, "wrong", "the claimed cost cannot hold, since the tour has no cost")
        else:
            claim = judge_claim(
                instance, route, cost, stated, None if violations else reduction, inspection.objective
            )

    lower_bound = None
    if bound and is_tiny(instance):
        lower_bound = inspect(instance, best_by_enumeration(instance)).objective
    elif bound:
        lower_bound = best_bound(instance, None if violations else route, Request(threading.Event()))

    return Report(
        cost=cost,
        feasible=not violations,
        violations=violations,
        penalty=None if reduction is None else reduction.penalty,
        penalised_cost=penalised,
        warnings=warnings,
        claim=claim,
        reversed=backwards and not violations,
        **findings(instance, inspection, instance.route_of(given[: len(route)])),
        **figures(instance, inspection, lower_bound),
    )
