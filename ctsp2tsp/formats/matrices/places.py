"""Hold the locations in a router's reply against the stops."""

from collections.abc import Sequence

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.matrices.matrix import Waypoints
from ctsp2tsp.model.arrays import Floats, Ints
from ctsp2tsp.model.distances import METRICS
from ctsp2tsp.model.streets import check_snapping, with_distances

_SAME_METRES = 5  # places this near are not told apart
_SLACK_METRES = 100  # a table may have rounded its coordinates
_SAME_TOWN_METRES = 2_000


def _metres(a: Floats, b: Floats) -> Floats:
    return METRICS["GREAT_CIRCLE"].distance(a[..., ::-1], b[..., ::-1])


def as_degrees(points: Floats, waypoints: Waypoints) -> Floats | None:
    """A table's x and y as longitude and latitude, if the reply shows that they are."""
    known, there = (values[np.isfinite(values).all(axis=1)] for values in (points, waypoints.places))
    if len(known) and len(there) and np.abs(known).max() <= 180:
        for axes in ([0, 1], [1, 0]):
            if np.median(_metres(known[:20, None, axes], there).min(axis=1)) < _SAME_TOWN_METRES:
                return points[:, axes]
    return None


def rows_by_place(ids: Sequence[object], places: Floats, waypoints: Waypoints) -> tuple[Ints, list[str]]:
    """Each stop's row, and warnings. The reply has at least as many rows as there are stops."""
    gaps = _metres(places[:, None], waypoints.places)
    expected = np.zeros(len(waypoints.moved)) if waypoints.as_asked else waypoints.moved
    # A router takes a stop to the nearest road, so no other stop's location is much nearer than its own.
    nearest = np.where(np.isnan(gaps), np.inf, gaps).min(axis=1)
    stops = rows = np.arange(len(ids))
    own = gaps[stops, rows]
    settled = ~(own > nearest + _SAME_METRES) | (np.abs(own - expected[rows]) <= _SAME_METRES)
    warnings = []
    if gaps.shape[0] < gaps.shape[1] or not settled.all():
        rows = _assigned(gaps, expected, places)
        own = gaps[stops, rows]
        if not np.array_equal(rows, stops):
            warnings.append("its locations are not in the order of the stops, so they are matched by place")

    check_snapping(ids, waypoints.moved[rows])  # off the map, every stop is taken to the same place
    unmatched = own > np.where(np.isnan(expected[rows]), nearest, expected[rows]) + _SLACK_METRES
    if unmatched.any():
        raise InputError(
            f"it has no location at these stops: {with_distances(ids, own, unmatched)}\n"
            "Was it asked for other stops, or with latitude and longitude swapped? Ask again, or use --roads"
        )
    return rows, warnings + check_snapping(
        ids, np.where(np.isnan(waypoints.moved[rows]), own, waypoints.moved[rows])
    )


def _assigned(gaps: Floats, expected: Floats, places: Floats) -> Ints:
    from scipy.optimize import linear_sum_assignment

    unplaced = int(np.isnan(places).any(axis=1).sum())
    if unplaced > (len(gaps) == len(expected)):
        raise InputError("its locations are not those of the stops in their order, and some stops have none")
    misfit = np.nan_to_num(gaps) + np.nan_to_num(np.abs(gaps - expected))
    if len(gaps) < len(expected):  # a row without a location is then the last resort
        misfit[np.isnan(gaps)] = 2 * misfit.max() + 1
    misfit[np.diag_indices(len(gaps))] -= _SAME_METRES  # a tie keeps the order
    return np.asarray(linear_sum_assignment(misfit)[1], dtype=np.int64)
