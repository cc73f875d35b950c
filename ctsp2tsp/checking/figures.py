"""The figures that stand beside a valid tour's cost: the bound and the gaps."""

import math
from typing import Any

from ctsp2tsp.catalogue import best_known
from ctsp2tsp.model.arrays import Cost
from ctsp2tsp.model.costs import MatrixCosts
from ctsp2tsp.model.extent import smallest_cost
from ctsp2tsp.model.instance import Instance

_REAL_TOLERANCE = 1e-9  # a real-valued cost this close to its bound counts as optimal
_SUM_NOISE = 1e-15


def figures(instance: Instance, cost: Cost | None, bound: Cost | None) -> dict[str, Any]:
    """The fields of an `Assessment` that compare a tour. `cost` is its objective, or None if not valid."""
    if bound is not None and instance.has_whole_objective:
        bound = math.ceil(bound)
    elif bound is not None and cost is not None and _meets(instance, bound, cost):
        bound = cost
    entry = best_known(instance)
    best = None if entry is None else entry.cost
    return {
        "n": instance.n,
        "m": instance.m,
        "levels": [len(level.labels) for level in instance.levels],
        "lower_bound": bound,
        "gap": None if cost is None or bound is None else _relative(cost - bound, cost),
        "best_known": best,
        "best_known_gap": None if cost is None or best is None else _relative(cost - best, best),
    }


def _meets(instance: Instance, bound: Cost, cost: Cost) -> bool:
    """Negative costs can cancel the others out, and leave nothing but the noise of the sum."""
    cancelled = max(0, -smallest_cost(instance.costs)) if isinstance(instance.costs, MatrixCosts) else 0
    return math.isclose(bound, cost, rel_tol=_REAL_TOLERANCE, abs_tol=_SUM_NOISE * instance.n * cancelled)


def _relative(difference: Cost, base: Cost) -> float | None:
    if difference == 0:
        return 0.0
    return difference / abs(base) if base else None
