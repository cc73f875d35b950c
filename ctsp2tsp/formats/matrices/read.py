"""Read a matrix in any format, and match it to the stops: by label, by place or by position."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.matrices.grid import grid_matrix
from ctsp2tsp.formats.matrices.matrix import Matrix, Unit, find_labels
from ctsp2tsp.formats.matrices.npy import npy_values
from ctsp2tsp.formats.matrices.places import as_degrees, rows_by_place
from ctsp2tsp.formats.matrices.replies.read import reply_matrix
from ctsp2tsp.formats.options import ReadOptions
from ctsp2tsp.formats.source import Source
from ctsp2tsp.formats.tsplib.keywords import has_keywords
from ctsp2tsp.formats.tsplib.read import read_tsplib
from ctsp2tsp.model.arrays import Floats, Ints
from ctsp2tsp.model.costs import MatrixCosts, close_marked_legs
from ctsp2tsp.model.instance import Instance, StopId
from ctsp2tsp.model.limits import MAX_MAGNITUDE, MAX_MATRIX_STOPS
from ctsp2tsp.model.streets import check_snapping
from ctsp2tsp.text import listing

_SAMPLE = 100


class MatchedCosts(NamedTuple):
    ids: Sequence[StopId]
    costs: MatrixCosts
    unit: Unit | None
    warnings: tuple[str, ...]
    durations: MatrixCosts | None  # in seconds, if the costs are distances and the file has both

    def applied(self, instance: Instance) -> Instance:
        warnings = instance.warnings + self.warnings
        priced = replace(
            instance, costs=self.costs, unit=self.unit, durations=self.durations, warnings=warnings
        )
        return priced if priced.clock is None else priced.with_times()


def matrix_instance(source: Source, options: ReadOptions) -> Instance:
    """A matrix alone. Its stops form one cluster."""
    matched = read_matrix(source, options, None)
    clusters = np.zeros(len(matched.ids), np.int64)
    stops = Instance(ids=matched.ids, clusters=clusters, labels=("1",), costs=matched.costs, name=source.stem)
    return matched.applied(stops if source.frame is None else replace(stops, frame=source.frame.head(0)))


def read_matrix(
    source: Source,
    options: ReadOptions,
    ids: Sequence[StopId] | None,
    places: Floats | None = None,
    *,
    geographic: bool = True,
) -> MatchedCosts:
    """The costs between `ids`, or all stops for None.

    `places` has their longitude and latitude, or their x and y unless `geographic`; NaN where unknown.
    """
    if ids is not None and len(ids) > MAX_MATRIX_STOPS:
        raise source.error(f"a matrix of {len(ids):,} stops is over the limit of {MAX_MATRIX_STOPS:,}")
    matrix = _matrix(source, options, ids)
    values = matrix.values
    if values.ndim != 2 or values.shape[0] != values.shape[1] or len(values) == 0:
        raise source.error(f"the matrix must be square, but its shape is {values.shape}")
    if len(values) > MAX_MATRIX_STOPS:
        raise source.error(f"a matrix of {len(values):,} stops is over the limit of {MAX_MATRIX_STOPS:,}")
    warnings = matrix.warnings + _completed(values)
    if places is not None and matrix.waypoints and not geographic:
        places = as_degrees(places[:, :2], matrix.waypoints)
    ids = matrix.labels or range(1, len(values) + 1) if ids is None else ids
    try:
        rows = _rows(matrix, ids, places, warnings)
    except InputError as error:
        raise source.error(str(error)) from error
    if not np.array_equal(rows, np.arange(len(values))):
        values = values[np.ix_(rows, rows)]

    np.fill_diagonal(values, 0)
    close_marked_legs(values)
    for row, column in np.argwhere((values < 0) | (np.isfinite(values) & (values > MAX_MAGNITUDE)))[:1]:
        raise source.error(
            f"the cost from {ids[row]} to {ids[column]} is {values[row, column]:g}, outside 0 to "
            f"{MAX_MAGNITUDE:.0e}; an empty, null or infinite entry marks an edge that may not be used"
        )
    warnings += _remarks(matrix, ids, rows)
    if not matrix.waypoints:
        warnings += _suspect_zeros(values, ids)
    remarks = tuple(f"{source.name}: {text}" for text in warnings)
    has_distances = options.measure == "distances" and matrix.unit != "seconds"
    durations = _durations(source, options, ids, rows, values) if has_distances else None
    return MatchedCosts(ids, MatrixCosts(values), matrix.unit, remarks, durations)


def _durations(
    source: Source, options: ReadOptions, ids: Sequence[StopId], rows: Ints, distances: Floats
) -> MatrixCosts | None:
    """For the clock. None unless the file has the seconds of every leg that has a distance."""
    try:
        matrix = _matrix(source, replace(options, measure="durations"), ids)
    except InputError:
        return None
    if matrix.unit != "seconds" or matrix.values.ndim != 2 or min(matrix.values.shape) <= rows.max():
        return None
    seconds = matrix.values[np.ix_(rows, rows)]
    np.fill_diagonal(seconds, 0)
    is_known = (seconds >= 0) & (seconds <= MAX_MAGNITUDE)
    return (
        MatrixCosts(np.where(is_known, seconds, np.inf)) if is_known[np.isfinite(distances)].all() else None
    )


def _matrix(source: Source, options: ReadOptions, ids: Sequence[StopId] | None) -> Matrix:
    if options.matrix_sheet is not None and not source.is_workbook:
        raise source.error("--matrix-sheet picks a sheet of a workbook, but this is none")
    if source.is_npy:
        return Matrix(npy_values(source))
    if source.is_json or source.is_xml:
        return reply_matrix(source, options)
    if source.is_text and has_keywords(source):
        instance = read_tsplib(source)
        if not isinstance(instance.costs, MatrixCosts):
            raise source.error("a TSPLIB file given as a matrix must have the EDGE_WEIGHT_TYPE EXPLICIT")
        own_ids = None if isinstance(instance.ids, range) else list(map(str, instance.ids))
        return Matrix(instance.costs.matrix.astype(np.float64), unit=instance.unit, addresses=own_ids)
    return grid_matrix(source, options, None if ids is None else [str(stop) for stop in ids])


def _completed(values: Floats) -> list[str]:
    """Fill an empty triangle from the other. Returns what to say of it."""
    below = np.tri(len(values), k=-1, dtype=bool)
    for side, name in ((below.T, "above"), (below, "below")):
        here, there = values[side], values.T[side]
        if np.isnan(here).all() and np.isfinite(there).any():
            values[side] = there
            return [f"it is empty {name} the diagonal, so each cost is taken to hold both ways"]
        if len(values) > 2 and not here.any() and there.any():
            return [
                f"every cost {name} the diagonal is 0, and is read so; if the costs hold both ways, "
                "leave these cells empty"
            ]
    return []


def _suspect_zeros(values: Floats, ids: Sequence[StopId]) -> list[str]:
    """Two stops at one place cost 0, but then no other stop is much nearer by way of them."""
    zeros = values == 0
    np.fill_diagonal(zeros, False)
    count, below = int(zeros.sum()), np.tri(len(values), k=-1, dtype=bool)
    if not count or zeros[below].all() or zeros[below.T].all():  # `_completed` speaks of a whole triangle
        return []
    for a in np.flatnonzero(zeros.any(axis=1))[:_SAMPLE].tolist():
        paid = values[a][np.isfinite(values[a]) & (values[a] > 0)]
        onward = values[zeros[a]][:_SAMPLE]
        with np.errstate(invalid="ignore"):
            saved = np.nan_to_num(values[a] - onward, posinf=0).max(axis=1)
        if len(paid) and saved.max() > np.median(paid) / 2:
            b = np.flatnonzero(zeros[a])[saved.argmax()]
            return [
                f"{count:,} of {zeros.size - len(zeros):,} costs are 0, such as from {ids[a]} to {ids[b]}, "
                "and those legs are free; to close a leg that has no road, leave its cell empty or write inf"
            ]
    return []


def _rows(matrix: Matrix, ids: Sequence[StopId], places: Floats | None, warnings: list[str]) -> Ints:
    size, waypoints = len(matrix.values), matrix.waypoints
    labels = matrix.labels or matrix.addresses
    if labels:
        rows = find_labels([str(stop) for stop in ids], labels)
        missing = [stop for stop, row in zip(ids, rows, strict=True) if row is None]
        if not missing:
            return np.array(rows, dtype=np.int64)
        if matrix.labels:
            raise InputError(
                f"it has no row for the stops {listing(missing)}; its labels are {listing(labels)}"
            )
    if waypoints and places is not None and np.isfinite(places).any() and size >= len(ids):
        by_place, doubts = rows_by_place(ids, places, waypoints)
        warnings += doubts
        return by_place
    if size != len(ids):
        raise InputError(f"the matrix has {size:,} rows and no labels, but there are {len(ids):,} stops")
    warnings += check_snapping(ids, waypoints.moved) if waypoints else []
    return np.arange(size)


def _remarks(matrix: Matrix, ids: Sequence[StopId], rows: Ints) -> Iterator[str]:
    for remark, cells in matrix.marked.items():
        among = cells[np.ix_(rows, rows)]
        np.fill_diagonal(among, False)
        if count := int(among.sum()):
            origins = np.flatnonzero(among.any(axis=1))[:3]
            named = [f"{ids[a]} to {ids[b]}" for a in origins for b in np.flatnonzero(among[a])[:3]][:3]
            yield f"these pairs {remark}: {', '.join(named)}" + f" and {count - 3:,} more" * (count > 3)
