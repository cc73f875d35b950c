"""The figures that stand beside a valid tour's cost: the bound and the gaps."""

from typing import Any

from ctsp2tsp.catalogue import best_known
from ctsp2tsp.checking.optimality import settled_bound
from ctsp2tsp.checking.validity import Inspection
from ctsp2tsp.model.arrays import Cost
from ctsp2tsp.model.instance import Instance


def figures(instance: Instance, inspection: Inspection, bound: Cost | None) -> dict[str, Any]:
    """The fields of an `Assessment` that compare a tour. One that is not valid has no gaps."""
    objective = None if inspection.violations else inspection.objective
    if bound is not None:
        bound = settled_bound(instance, bound, inspection.cost, objective)
    entry = best_known(instance)
    best = None if entry is None else entry.cost
    return {
        "n": instance.n,
        "m": instance.m,
        "levels": [len(level.labels) for level in instance.levels],
        "lower_bound": bound,
        "gap": None if objective is None or bound is None else _relative(objective - bound, objective),
        "best_known": best,
        "best_known_gap": None if objective is None or best is None else _relative(objective - best, best),
    }


def _relative(difference: Cost, base: Cost) -> float | None:
    if difference == 0:
        return 0.0
    return difference / abs(base) if base else None
