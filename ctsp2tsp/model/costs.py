"""The cost of going from one stop to another: by a metric over points, or from a matrix."""

from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.arrays import Floats, Ints, Numbers
from ctsp2tsp.model.distances import METRICS, geo_degrees
from ctsp2tsp.model.limits import MAX_MAGNITUDE, MAX_MATRIX_STOPS, MAX_STOPS

_LARGEST_OF_A_TYPE = np.array([2.0**53, 2.0**63, 2.0**64, np.finfo(np.float32).max, np.finfo(np.float64).max])


def _as_floats(values: ArrayLike, what: str) -> Floats:
    try:
        return np.array(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{what} must be a rectangular array of numbers: {error}") from error


def close_marked_legs(matrix: Floats) -> None:
    """Set to inf, in place, the entries by which a program meant it: the largest number of its type."""
    huge = np.isfinite(matrix) & (matrix > MAX_MAGNITUDE)
    # A spreadsheet may have saved it with three digits.
    is_largest = np.isclose(matrix[huge][:, None] / _LARGEST_OF_A_TYPE, 1, rtol=2e-3).any(axis=1)
    matrix[huge] = np.where(is_largest, np.inf, matrix[huge])


class PointCosts:
    """Costs computed on demand from `points` by one of `distances.METRICS`."""

    symmetric = True
    has_forbidden_edges = False

    def __init__(self, metric: str, points: ArrayLike) -> None:
        if metric not in METRICS:
            raise InputError(f"unknown metric {metric!r}; choose from {', '.join(METRICS)}")
        self.metric = metric
        self.points = _as_floats(points, "the coordinates")
        self.integral = METRICS[metric].integral
        self.geographic = METRICS[metric].geographic
        self._check_points()
        self.points.flags.writeable = False

    def _check_points(self) -> None:
        dimensions = METRICS[self.metric].dimensions
        if self.points.ndim != 2 or self.points.shape[1] not in dimensions:
            columns = " or ".join(map(str, dimensions))
            raise InputError(f"{self.metric} needs rows of {columns} numbers, not shape {self.points.shape}")
        if len(self.points) > MAX_STOPS:
            raise InputError(f"{len(self.points):,} stops are over the limit of {MAX_STOPS:,}")
        usable = (np.abs(self.points) <= MAX_MAGNITUDE).all(axis=1)
        wanted = f"finite and at most {MAX_MAGNITUDE:.0e} in size"
        if usable.all() and self.metric == "GREAT_CIRCLE":
            usable = (np.abs(self.points) <= (90, 360)).all(axis=1)
            wanted = "a latitude within ±90 and a longitude within ±360"
        if not usable.all():
            row = int(usable.argmin())
            raise InputError(f"the coordinates at index {row} must be {wanted}: {self.points[row].tolist()}")

    def __len__(self) -> int:
        return len(self.points)

    def between(self, origins: Ints, destinations: Ints) -> Numbers:
        """Costs between stop indices, which broadcast. A stop is at cost 0 from itself."""
        lengths = METRICS[self.metric].distance(self.points[origins], self.points[destinations])
        if self.geographic:
            lengths = np.where(origins == destinations, 0.0, lengths)
        return lengths.astype(np.int64) if self.integral else lengths

    def map_positions(self) -> Floats:
        """Where to draw the stops: (x, y), or (longitude, latitude) in decimal degrees."""
        if not self.geographic:
            return self.points[:, :2]
        return (geo_degrees(self.points) if self.metric == "GEO" else self.points)[:, ::-1]


class MatrixCosts:
    """Costs from a square matrix. NaN and +inf mark edges that may not be used; the diagonal is ignored.

    `matrix` is int64 when every entry is a whole number, else float64 with +inf for such edges.
    """

    metric = "EXPLICIT"

    def __init__(self, matrix: ArrayLike) -> None:
        table = _as_floats(matrix, "the cost matrix")
        if table.ndim != 2 or table.shape[0] != table.shape[1]:
            raise InputError(f"the cost matrix must be square, not of shape {table.shape}")
        if len(table) > MAX_MATRIX_STOPS:
            raise InputError(f"a matrix of {len(table):,} stops is over the limit of {MAX_MATRIX_STOPS:,}")
        np.fill_diagonal(table, 0.0)
        table[np.isnan(table)] = np.inf
        close_marked_legs(table)
        forbidden = np.isposinf(table)
        oversized = np.argwhere((np.abs(table) > MAX_MAGNITUDE) & ~forbidden)
        if len(oversized):
            row, column = oversized[0]
            raise InputError(
                f"the cost at index [{row}, {column}] is {table[row, column]:g}; the limit is "
                f"±{MAX_MAGNITUDE:.0e} (inf marks an edge that may not be used)"
            )
        self.has_forbidden_edges = bool(forbidden.any())
        self.integral = bool((table == np.floor(table)).all())
        whole = self.integral and not self.has_forbidden_edges
        self.matrix: Numbers = table.astype(np.int64) if whole else table
        self.matrix.flags.writeable = False

    @cached_property
    def symmetric(self) -> bool:
        return bool(np.array_equal(self.matrix, self.matrix.T))

    def __len__(self) -> int:
        return len(self.matrix)

    def between(self, origins: Ints, destinations: Ints) -> Numbers:
        """Costs between stop indices, which broadcast."""
        return self.matrix[origins, destinations]


Costs: TypeAlias = PointCosts | MatrixCosts
