"""Shift each cluster's edges so that LKH picks better candidates between clusters.

LKH ranks edges by how near they are to a minimum 1-tree, after an ascent that moves each stop's potential
until most stops have degree two. With the penalty, each cluster should have degree two as well. That takes
all of a cluster's potentials moving together, which the ascent hardly achieves. So we run the same ascent on
the small graph of clusters and add its potentials to the costs. They sum to zero: no tour changes its length.
"""

import numpy as np
from numpy.typing import NDArray

from ctsp2tsp_adapters.contract import Ints, Job, Tsp
from ctsp2tsp_adapters.runner import job_stop_reason

_Floats = NDArray[np.float64]

_MOST_CLUSTERS = 1000  # beyond this, the ascent here takes seconds
_STEPS = 100
_DECAY = 0.96
_MOMENTUM = 0.3


def with_cluster_potentials(tsp: Tsp, job: Job) -> Tsp:
    """A problem in which every tour has the same length as in `tsp`. Its edges may be negative."""
    if tsp.ring or not tsp.symmetric or not 4 <= tsp.m <= min(_MOST_CLUSTERS, tsp.n // 2):
        return tsp
    gaps = _gaps(tsp, job)
    if gaps is None:
        return tsp
    potentials = np.round(_ascend(gaps, job)).astype(np.int64)[tsp.clusters]
    share, rest = divmod(int(potentials.sum()), tsp.n)
    potentials -= share + (np.arange(tsp.n) < rest)

    def base_cost(a: Ints, b: Ints) -> Ints:
        return np.where(a == b, 0, tsp.base_cost(a, b) + potentials[a] + potentials[b])

    return tsp._replace(base_cost=base_cost, geometry=None)


def _gaps(tsp: Tsp, job: Job) -> _Floats | None:
    """The cheapest edge between each two clusters, or None if the job must stop."""
    by_cluster = np.argsort(tsp.clusters, kind="stable")
    starts = np.searchsorted(tsp.clusters[by_cluster], np.arange(tsp.m))
    gaps, first = np.full((tsp.m, tsp.m), np.inf), 0
    for rows in tsp.row_blocks(penalised=False):
        if job_stop_reason(job):
            return None
        nearest = np.minimum.reduceat(rows[:, by_cluster], starts, axis=1).astype(float)
        np.minimum.at(gaps, tsp.clusters[first : first + len(rows)], nearest)
        first += len(rows)
    np.fill_diagonal(gaps, np.inf)
    return gaps


def _ascend(gaps: _Floats, job: Job) -> _Floats:
    """Held and Karp's ascent: the potentials that gave the best 1-tree bound."""
    potentials = best = direction = np.zeros(len(gaps))
    best_bound, step = -np.inf, gaps.min(axis=1).mean() / 3
    for _ in range(_STEPS):
        weight, degrees = _one_tree(gaps + potentials + potentials[:, None])
        bound = weight - 2 * potentials.sum()
        if bound > best_bound:
            best_bound, best = bound, potentials
        if np.all(degrees == 2) or job_stop_reason(job):
            break
        direction = (1 - _MOMENTUM) * (degrees - 2) + _MOMENTUM * direction
        potentials = potentials + step * direction
        step *= _DECAY
    reach = gaps[np.isfinite(gaps)].max() / 2  # keeps the shifted edges within LKH's range
    return np.clip(best, -reach, reach)


def _one_tree(costs: _Floats) -> tuple[float, Ints]:
    """The weight and degrees of Prim's tree on all nodes but 0, plus that node's two cheapest edges."""
    edges = [(0, int(node)) for node in np.argpartition(costs[0], 1)[:2]]
    outside = np.arange(len(costs)) > 1
    nearest, parents = np.where(outside, costs[1], np.inf), np.ones(len(costs), np.int64)
    for _ in range(len(costs) - 2):
        node = int(nearest.argmin())
        edges.append((int(parents[node]), node))
        outside[node], nearest[node] = False, np.inf
        closer = outside & (costs[node] < nearest)
        nearest[closer], parents[closer] = costs[node, closer], node
    ends = np.array(edges)
    return float(costs[ends[:, 0], ends[:, 1]].sum()), np.bincount(ends.ravel())
