"""Hand a solver no leg or price that is far above the whole of a known route.

Costs are scaled to fit the dearest of them, so one leg of 999999999 would round all the others away. But a
route that pays more for one item than a known route pays in all is worse than that route, whatever the item
costs. So such items can be lowered to a *ceiling* just above the known objective. That keeps every best
route. It makes no route dearer, so a lower bound on the lowered problem holds for the original too.
"""

import math
from dataclasses import replace
from decimal import ROUND_CEILING, Context

import numpy as np

from ctsp2tsp.model.arrays import Cost
from ctsp2tsp.model.costs import MatrixCosts
from ctsp2tsp.model.extent import largest_cost
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.whole_numbers import cost_lift

_OUTSIZED = 30  # times a whole route. Below that, a ceiling would gain too few digits to be worth a search.
_SAMPLED_STOPS = 200
_TWO_DIGITS = Context(prec=2, rounding=ROUND_CEILING)  # A round ceiling keeps exact costs exact.


def may_need_ceiling(instance: Instance) -> bool:
    """Whether some leg or price is outsized beside an estimate of a good route's cost."""
    return _dearest(instance) > _OUTSIZED * _short_route(instance) > 0


def under_ceiling(instance: Instance, objective: Cost) -> Instance | None:
    """The lowered problem, given some valid route's objective. None if nothing is outsized beside that."""
    above = objective + instance.n * cost_lift(instance.costs)  # The other legs of a route may be negative.
    if not _dearest(instance) > _OUTSIZED * above > 0:
        return None
    ceiling: Cost = float(_TWO_DIGITS.create_decimal(above * 1.01))
    if ceiling >= 1:
        ceiling = math.ceil(ceiling)

    def lowered(price: Cost | None) -> Cost | None:
        return None if price is None else min(price, ceiling)

    if isinstance(instance.costs, MatrixCosts):
        matrix = instance.costs.matrix
        lowered_legs = np.where(np.isinf(matrix), matrix, matrix.clip(max=ceiling))
        instance = instance.with_costs(MatrixCosts(lowered_legs))
    rules = tuple(rule._replace(price=lowered(rule.price)) for rule in instance.rules)
    return replace(instance, rules=rules, split_price=lowered(instance.split_price))


def _dearest(instance: Instance) -> Cost:
    """Legs between points do not count, since every route spans the longest of them."""
    legs = largest_cost(instance.costs) if isinstance(instance.costs, MatrixCosts) else 0
    return max(legs, instance.split_price or 0, *(rule.price or 0 for rule in instance.rules))


def _short_route(instance: Instance) -> float:
    """About what a route would cost if it could leave each stop for the nearest other place."""
    if not isinstance(instance.costs, MatrixCosts):
        return largest_cost(instance.costs)
    rows = np.abs(instance.costs.matrix[:: instance.n // _SAMPLED_STOPS + 1])
    nearest = np.where(rows > 0, rows, np.inf).min(axis=1)
    # Where stops share their places, the nearest other one may be outsized itself. So take a low quantile.
    return instance.n * float(np.sort(nearest)[len(nearest) // 4])
