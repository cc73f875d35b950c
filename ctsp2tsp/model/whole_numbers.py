"""What it takes to turn costs and prices into whole numbers that are not negative, without loss."""

from collections.abc import Sequence

import numpy as np

from ctsp2tsp.model.arrays import Cost, Numbers
from ctsp2tsp.model.costs import Costs, MatrixCosts
from ctsp2tsp.model.extent import largest_cost, smallest_cost

MOST_DECIMALS = 9


def cost_lift(costs: Costs) -> Cost:
    """The least amount that, added to every leg, leaves none negative."""
    return max(0, -smallest_cost(costs)) if isinstance(costs, MatrixCosts) else 0


def decimal_factor(costs: Costs, prices: Sequence[Cost]) -> int | None:
    """The least power of ten that makes all of them whole, or None, as for true distances."""
    rows: list[Numbers] = [np.array(prices, dtype=np.float64)]
    if not costs.integral:
        if isinstance(costs, MatrixCosts):
            rows += list(costs.matrix)
        elif largest_cost(costs) != 0:
            return None
    for factor in (10**decimals for decimals in range(MOST_DECIMALS + 1)):
        if all(np.array_equal(np.round(row * factor) / factor, row) for row in rows):
            return int(factor)
    return None
