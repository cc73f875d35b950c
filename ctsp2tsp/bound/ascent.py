"""Held and Karp's ascent: prices on the stops push the cheapest tree towards a tour, and its bound up.

Every tree is the cheapest over all edges, so every step gives a true bound.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from ctsp2tsp.bound.trees import RowTrees, Tree
from ctsp2tsp.model.arrays import Floats, Ints
from ctsp2tsp_adapters.contract import Tsp

_MOST_STEPS = 150
_SPATIAL_WORK = 3_000_000  # steps × stops
_ROW_WORK = 1_500_000_000  # steps × stops²
_FIRST_STEP = 0.3  # of a typical edge at the stop; the more steps there are, the smaller the last
_MOMENTUM = 0.3
_ROUNDING = 2.0**-48  # well above the relative error of a weight, and of a sum of them


def ascent_bounds(tsp: Tsp, checkpoint: Callable[[], None]) -> Iterator[int]:
    """Bounds without the penalty."""
    free = _free_stop(tsp)
    stops = np.delete(np.arange(tsp.n), [] if free is None else free)
    if free is not None and np.count_nonzero(tsp.clusters == tsp.clusters[free]) > 2:
        # Its cluster may fall apart without it.
        tsp = tsp._replace(clusters=np.zeros_like(tsp.clusters), ring=False)
    if tsp.geometry is None:
        cheapest, steps = RowTrees(tsp, stops, checkpoint).cheapest, _ROW_WORK // tsp.n**2
    else:
        from ctsp2tsp.bound.spatial import SpatialTrees

        cheapest, steps = SpatialTrees(tsp, tsp.geometry, stops, checkpoint).cheapest, _SPATIAL_WORK // tsp.n

    prices, direction, scales = np.zeros(tsp.n), np.zeros(tsp.n), None
    steps = min(max(steps, 1), _MOST_STEPS)
    for size in np.geomspace(_FIRST_STEP, _FIRST_STEP / steps**0.5, steps):
        tree = cheapest(prices)
        bound, excess = _close(tsp, tree, prices, free)
        yield bound
        scales = _typical_edges(tree, tsp.n) if scales is None else scales
        direction = _MOMENTUM * direction + (1 - _MOMENTUM) * np.minimum(excess, 2)
        prices += size * scales * direction


def _free_stop(tsp: Tsp) -> int | None:
    """The stop that closes an open route. As the hub of every tree, it would make the bound 0."""
    if tsp.geometry is not None:
        return tsp.geometry.free_stop
    return None if tsp.base_cost(np.array([tsp.n - 1]), np.arange(tsp.n)).any() else tsp.n - 1


def _close(tsp: Tsp, tree: Tree, prices: Floats, free: int | None) -> tuple[int, Ints]:
    """Add what a tour has beyond a tree. Returns the bound, and each stop's edges less two."""
    if free is None:
        # A tour's heaviest edge between clusters is at least as heavy as the tree's.
        a, b = tsp.clusters[tree.edges]
        weights = np.where((a != b) | (tsp.m == 1), tree.costs + prices[tree.edges].sum(axis=0), -np.inf)
        ends, cost = tree.edges[:, weights.argmax()], tree.costs[weights.argmax()]
    else:
        others = np.delete(np.arange(tsp.n), free)
        ends, cost = np.append(others[prices[others].argpartition(1)[:2]], [free, free]), 0.0
    excess = np.bincount(np.append(tree.edges, ends), minlength=tsp.n) - 2
    error = _ROUNDING * tsp.n * (tree.costs.max() + 4 * np.abs(prices).max())
    return math.ceil(math.fsum(np.hstack([tree.costs, cost, prices * excess, -error]))), excess


def _typical_edges(tree: Tree, n: int) -> Floats:
    """How far a price must move to matter at each stop. A toll that all edges bear does not count."""
    paid = tree.costs > 0
    if not paid.any():
        return np.ones(n)
    costs, ends = tree.costs[paid], tree.edges[:, paid].ravel()
    costs = costs - costs.min() * (costs.min() > 4 * (np.median(costs) - costs.min()) > 0)
    counts = np.bincount(ends, minlength=n)
    means = np.exp(np.bincount(ends, np.tile(np.log(costs + 1), 2), n) / np.maximum(counts, 1))
    # Stops that share a place hand all their edges to whichever is cheapest, so they must step gently.
    gratis = tree.edges[:, ~paid]
    places = connected_components(csr_array((np.ones(gratis.shape[1]), tuple(gratis)), (n, n)), False)[1]
    crowds = np.maximum(np.bincount(places)[places] - 1, 1)
    scales: Floats = np.where(counts > 0, means, np.median(costs)) / crowds
    return scales
