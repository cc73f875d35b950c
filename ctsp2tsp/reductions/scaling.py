"""Costs as whole numbers that are not negative, as finely as a solver's range allows."""

import math
from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.arrays import Cost, Ints
from ctsp2tsp.model.costs import Costs, PointCosts
from ctsp2tsp.model.distances import EARTH_RADIUS_METRES
from ctsp2tsp.model.extent import largest_cost
from ctsp2tsp.model.whole_numbers import cost_lift, decimal_factor
from ctsp2tsp.reductions.circuit import FREE
from ctsp2tsp_adapters.contract import Geometry

_MILD_PRICE = 3
_ROUNDED = {"EUCLIDEAN": "EUC", "MANHATTAN": "MAN", "CHEBYSHEV": "MAX"}  # TSPLIB's name for each


class Scaling(NamedTuple):
    """An edge of cost c is handed over as round((c + lift) × scale)."""

    costs: Costs
    largest: Cost  # of the usable edges, lifted
    lift: Cost  # makes negative costs positive; every route has the same number of edges
    price: int  # a forbidden edge costs more than this many of the largest
    prices: tuple[Cost, ...] = ()  # of the rules that may be broken
    scale: float = 1
    exact: bool = True  # nothing is lost in rounding

    @classmethod
    def of(cls, costs: Costs, *, strict: bool = True, prices: tuple[Cost, ...] = ()) -> Self:
        """With `strict`, one forbidden edge outweighs a whole route; else it is merely dear."""
        lift = cost_lift(costs)
        return cls(costs, largest_cost(costs) + lift, lift, len(costs) if strict else _MILD_PRICE, prices)

    def fit(self, largest_edge: Callable[[Self], int], max_edge: int, fine_edge: int) -> Self:
        """Scale without loss if `largest_edge` then stays within `max_edge`, else up to `fine_edge`."""
        lossless = decimal_factor(self.costs, self.prices)
        if lossless is not None and largest_edge(fitted := self._replace(scale=lossless)) <= max_edge:
            return fitted
        reach = max(self.largest, sum(self.prices))
        if lossless is None:
            room = (self.price if self.costs.has_forbidden_edges else 1) * reach / (self.largest or reach)
            max_edge = min(max_edge, int(fine_edge * room))
        scale = max_edge / max(reach, 1e-200)
        while scale * reach >= 1:
            fitted = self._replace(scale=_one_digit(scale), exact=False)
            edge = largest_edge(fitted)
            if edge <= max_edge:
                return fitted
            scale = fitted.scale * min(0.999, max_edge / edge)
        raise InputError(f"the costs and the penalty do not fit the solver's largest edge, {max_edge:,}")

    def nearest(self, cost: Cost) -> int:
        return round(cost * self.scale)

    @property
    def all_prices(self) -> int:
        return sum(map(self.nearest, self.prices))

    def up(self, cost: Cost) -> int:
        """A whole number that the scaled `cost` does not exceed."""
        return round(cost * self.scale) if self.exact else math.ceil(cost * self.scale)

    def down(self, cost: Cost) -> int:
        return round(cost * self.scale) if self.exact else math.floor(cost * self.scale)

    @property
    def dearest(self) -> int:
        """The largest edge that `between` returns."""
        usable = self.up(self.largest)
        return self.price * usable + self.all_prices + 1 if self.costs.has_forbidden_edges else usable

    def between(self, origins: Ints, destinations: Ints) -> Ints:
        """Scaled costs between stops, either of which may be FREE."""
        costs = self.costs.between(origins, destinations) + self.lift
        if self.scale != 1 or costs.dtype != np.int64:
            costs = np.floor(costs * float(self.scale) + 0.5)
            forbidden = np.isinf(costs)
            costs = np.where(forbidden, self.dearest, np.where(forbidden, 0, costs).astype(np.int64))
        return np.where((origins == FREE) | (destinations == FREE) | (origins == destinations), 0, costs)

    def geometry(self, free_node: int | None) -> Geometry | None:
        """The points from which a solver can compute these costs, if there are any."""
        if not isinstance(self.costs, PointCosts) or (self.costs.integral and self.scale != 1):
            return None
        metric, points, radius = self.costs.metric, self.costs.points, 0.0
        if metric == "GREAT_CIRCLE":
            latitude, longitude = np.radians(points).T
            across = np.cos(latitude)
            points = np.column_stack(
                [across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)]
            )
            metric, radius = "SPHERE", EARTH_RADIUS_METRES * self.scale
        elif metric in _ROUNDED:
            metric, points = (
                f"{_ROUNDED[metric]}_{points.shape[1]}D",
                (points - points.min(axis=0)) * self.scale,
            )
        if free_node is not None:
            points = np.vstack([points, points[0]])
        return Geometry(metric, np.ascontiguousarray(points), radius, free_node)


class Units(NamedTuple):
    """Converts the length of a valid tour between the input's units and a solver's."""

    scale: float
    offset: int  # what the reductions add to every valid tour, in the solver's units
    error: float  # the most that rounding moves a tour's cost, in the input's units
    whole: bool  # the input's costs are whole numbers

    @classmethod
    def of(cls, scaling: Scaling, edges: int, added: int) -> Self:
        # Points are rounded by the solver and by us, and the two may differ at a half.
        error = 0.0 if scaling.exact else (edges + len(scaling.prices) + 1) * 0.51 / scaling.scale
        whole = scaling.costs.integral and all(isinstance(price, int) for price in scaling.prices)
        lifted = scaling.lift * scaling.scale * edges
        return cls(scaling.scale, added + round(lifted), error, whole)

    def unscaled(self, value: int) -> Cost:
        return value if self.scale == 1 else value / self.scale

    def true_cost(self, length: int) -> Cost:
        return self.unscaled(length - self.offset)

    def true_bound(self, bound: int) -> Cost:
        if not self.error:
            return self.true_cost(bound)
        # The division that undoes the scale is rounded too.
        return self.true_cost(bound) - self.error - 2 * math.ulp(self.true_cost(bound))

    def solver_target(self, target: Cost | None) -> int | None:
        """A length at which the true cost is surely at most `target`."""
        if target is None:
            return None
        scaled = min((target - self.error) * self.scale, 2.0**61)
        return max(-1, math.floor(round(scaled, 4)) + self.offset)


def _one_digit(scale: float) -> float:
    """Round down to one significant digit, so that a person can undo the scale."""
    digits, exponent = f"{scale:.15e}".split("e")
    return float(f"{digits[0]}e{exponent}")
