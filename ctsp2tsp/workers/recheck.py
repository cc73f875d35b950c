"""A result that comes from a file or from another machine passes the verifier again."""

import math
from collections.abc import Iterable

from ctsp2tsp.checking.validity import inspect_tour
from ctsp2tsp.model.arrays import Cost
from ctsp2tsp.model.instance import Instance, StopId


def tour_holds(instance: Instance, tour: Iterable[StopId], cost: Cost, objective: Cost | None) -> bool:
    """Whether the tour is valid, and has this cost and this objective."""
    inspection = inspect_tour(instance, tour)
    return (
        not inspection.violations and _same(inspection.cost, cost) and _same(inspection.objective, objective)
    )


def _same(true: Cost | None, stated: Cost | None) -> bool:
    if true is None or stated is None:
        return False
    return math.isclose(true, stated) if isinstance(true, float) else true == stated
