"""When a lower bound proves a route optimal. docs/quality.md explains the two cases to users."""

import math

from ctsp2tsp.checking.validity import route_cost, route_objective
from ctsp2tsp.model.arrays import Cost, Ints
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.whole_numbers import cost_lift, decimal_factor

# True distances cannot be summed exactly. A route counts as optimal when none is better by this share of its
# legs. Prices and the legs that it does not use are no part of that, so they cannot widen the tolerance.
TOLERANCE = 1e-9
_MOST_EXACT_STEPS = 2**48  # Sums of floats are then right to well within a quarter of a step.
_SUM_NOISE = 1e-15


def is_proven(instance: Instance, route: Ints, bound: Cost) -> bool:
    objective = route_objective(instance, route)
    if objective == math.inf:
        return False
    return settled_bound(instance, bound, route_cost(instance, route), objective) >= objective


def settled_bound(instance: Instance, bound: Cost, cost: Cost | None, objective: Cost | None) -> Cost:
    """The bound, as high as the data allows. If it proves a valid route, it is that route's `objective`."""
    most_negative = cost_lift(instance.costs) * instance.n
    bound = max(bound, -most_negative)
    if instance.has_whole_objective:
        return math.ceil(bound)
    if cost is None or objective is None:
        return bound
    factor = _steps_per_unit(instance)
    if factor is not None and factor * (abs(objective) + most_negative) < _MOST_EXACT_STEPS:
        steps = math.ceil(bound * factor - 0.25)
        return objective if steps == round(objective * factor) else steps / factor
    # Negative legs can cancel the others out, and leave nothing but the noise of the sum.
    tolerance = max(TOLERANCE * abs(cost), _SUM_NOISE * most_negative)
    return objective if abs(objective - bound) <= tolerance else bound


def tie_tolerance(instance: Instance, cost: Cost) -> float:
    """Routes whose objectives differ by no more than this are equal. No proof tells them apart."""
    if instance.has_whole_objective:
        return 0
    factor = _steps_per_unit(instance)
    return min(TOLERANCE * abs(cost) / 2, math.inf if factor is None else 0.25 / factor)


def _steps_per_unit(instance: Instance) -> int | None:
    """The power of ten that makes every route's objective whole, if the data has few decimals."""
    if instance.pays_lateness:
        return None
    prices = [instance.split_price or 0, *(rule.price or 0 for rule in instance.rules)]
    return decimal_factor(instance.costs, prices)
