"""Asymmetric costs as symmetric ones: node i is where a stop is entered, and node n + i where it is left."""

from typing import NamedTuple

import numpy as np

from ctsp2tsp.model.arrays import Ints
from ctsp2tsp_adapters.contract import Tsp


class Doubling(NamedTuple):
    largest: int  # the dearest edge of the asymmetric problem, penalty included

    @property
    def toll(self) -> int:
        """Added to every edge between two stops, so that an optimal tour keeps twins together."""
        return 3 * self.largest + 1

    @property
    def same_side(self) -> int:
        """The cost of joining two entries or two exits."""
        return self.toll + self.largest + 1

    def double(self, tsp: Tsp) -> Tsp:
        n = tsp.n

        def base_cost(a: Ints, b: Ints) -> Ints:
            entry, leaving = np.minimum(a, b), np.maximum(a, b)
            costs = tsp.base_cost(leaving % n, entry % n) + self.toll
            costs = np.where((entry < n) & (leaving >= n), costs, self.same_side)
            return np.where(entry % n == leaving % n, 0, costs)

        outer = tuple(np.tile(level, 2) for level in tsp.outer)
        return Tsp(base_cost, np.tile(tsp.clusters, 2), tsp.penalty, tsp.ring, outer=outer)


def doubled_order(order: Ints) -> Ints:
    return np.column_stack([order, order + len(order)]).ravel()


def single_order(order: Ints) -> Ints:
    """The stops in the direction in which most entries come just before their exits."""
    n = len(order) // 2
    steps = np.roll(order, -1) - order
    if np.sum(steps == n) < np.sum(steps == -n):
        order = order[::-1]
    return order[order < n]
