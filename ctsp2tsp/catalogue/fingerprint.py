"""A hash of what makes two instances the same problem: costs, partition, depots, rules, times and prices.

Names, ids, cluster labels and the order of coordinate rows are left out. A matrix is hashed as it stands.
"""

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from ctsp2tsp.model.arrays import Floats, Ints, Numbers
from ctsp2tsp.model.costs import PointCosts
from ctsp2tsp.model.instance import Instance

_DIGITS = 24
_DEPOTS = 2  # the start and the end each form a group of their own, before the clusters
_BLOCK_ROWS = 256


def fingerprint(instance: Instance, *, schedule: bool = True) -> str:
    """Without `schedule`, a clock counts only if it decides which route is best."""
    if not (schedule or instance.has_windows):
        instance = replace(instance, clock=None)
    # Every d from m - 1 upwards allows the same routes, and one cluster has no order.
    relax = None if instance.relax is None or instance.m < 2 else min(instance.relax, instance.m - 1)
    rules = (instance.costs.metric, instance.n, instance.m, bool(instance.open), relax)
    digest = hashlib.sha256(" ".join(map(str, rules)).encode())
    groups = instance.clusters + _DEPOTS
    for group, depot in enumerate((instance.start, instance.end)):
        if depot is not None:
            groups[depot] = group
    if isinstance(instance.costs, PointCosts):
        parts = _point_parts(instance.costs.points, groups, instance.m, ordered=relax is not None)
    else:
        parts = _matrix_parts(instance.costs.matrix, groups, ordered=relax is not None)
    for part in chain(parts, _nesting_and_rules(instance), _clock_and_splits(instance)):
        digest.update(b"%d:" % len(part))
        digest.update(part)
    return digest.hexdigest()[:_DIGITS]


def _nesting_and_rules(instance: Instance) -> Iterator[bytes]:
    """Nothing for an instance without them. These depend on the order of the rows."""
    if instance.paths or instance.rules:
        yield from (_as_bytes(level.clusters) for level in instance.levels)
        for rule in instance.rules:
            options = [(relation, *map(tuple, places)) for relation, places in rule.options]
            yield repr((rule.price, options)).encode()


def _clock_and_splits(instance: Instance) -> Iterator[bytes]:
    """Nothing for an instance without a clock or a split price."""
    if instance.split_price is not None:
        yield f"splits {instance.split_price}".encode()
    if (clock := instance.clock) is not None:
        yield repr((clock.depart, clock.in_seconds, clock.pace, clock.late_price, clock.priced_time)).encode()
        yield from map(_as_bytes, (clock.service, clock.earliest, clock.latest))
        if isinstance(instance.costs, PointCosts):
            yield _as_bytes(instance.costs.points)  # the times go by the order of the rows
        if clock.by_durations:
            stops = np.arange(instance.n)
            yield from (_as_bytes(instance.travel_times(stop, stops)) for stop in stops[:, None])


def _as_bytes(values: Numbers) -> bytes:
    return (values + 0.0).astype("<f8", copy=False).tobytes()  # adding zero turns -0.0 into 0.0


def _point_parts(points: Floats, groups: Ints, m: int, *, ordered: bool) -> Iterator[bytes]:
    """Each group's points, sorted."""
    rows = _as_bytes(points[np.lexsort((*points.T, groups))])
    ends = (np.bincount(groups, minlength=m + _DEPOTS).cumsum() * (len(rows) // len(points))).tolist()
    parts = [rows[first:last] for first, last in zip([0, *ends], ends, strict=False)]
    yield from parts[:_DEPOTS]
    yield from parts[_DEPOTS:] if ordered else sorted(parts[_DEPOTS:])


def _matrix_parts(matrix: Numbers, groups: Ints, *, ordered: bool) -> Iterator[bytes]:
    if not ordered:  # call each cluster after its first stop
        _, first_stops, numbers = np.unique(groups, return_index=True, return_inverse=True)
        groups = np.where(groups < _DEPOTS, groups, first_stops[numbers] + _DEPOTS)
    yield _as_bytes(groups)
    for first in range(0, len(matrix), _BLOCK_ROWS):
        yield _as_bytes(matrix[first : first + _BLOCK_ROWS])
