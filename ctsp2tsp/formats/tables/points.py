"""Where a table's stops are."""

import re
import shlex
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ctsp2tsp.formats.tables.columns import Columns
from ctsp2tsp.formats.tables.far_stops import warn_of_far_stops
from ctsp2tsp.formats.tables.grid import Grid, is_error
from ctsp2tsp.formats.tables.headings import AXES, address_heading, option_of, plain
from ctsp2tsp.formats.tables.numerals import LOST_MARK, numbers_or_none
from ctsp2tsp.formats.tables.sheet import Sheet
from ctsp2tsp.model.arrays import Floats
from ctsp2tsp.model.costs import PointCosts
from ctsp2tsp.model.limits import MAX_MAGNITUDE
from ctsp2tsp.text import listing

PAIRS = (("lat", "lon"), ("x", "y"))
NAMING_COORDINATES = "--lat-column and --lon-column, or --x-column and --y-column"
_TOTAL = re.compile(r"\s*(grand )?(total|sum|gesamt)", re.IGNORECASE)
_LARGEST = {"lat": 90, "lon": 360, "x": MAX_MAGNITUDE, "y": MAX_MAGNITUDE, "z": MAX_MAGNITUDE}
_HEIGHTS = ("z", "zcoord", "zcoordinate", "geometryz", "elevation", "altitude")
_SAMPLE = 1000


class Places(NamedTuple):
    coordinates: Floats | None = None  # NaN for a stop without
    geographic: bool = False  # longitude and latitude, or else x and y

    def of(self, stops: Sequence[int]) -> "Places":
        return self if self.coordinates is None else self._replace(coordinates=self.coordinates[list(stops)])


class Points(NamedTuple):
    costs: PointCosts | None = None  # if every stop has its coordinates
    places: Places = Places()


def read_points(table: Columns, *, required: bool) -> Points:
    sheet, roles = table.sheet, _axes(table)
    if not roles and required:
        raise sheet.error(
            f"found no coordinates among the columns {listing(sheet.headings, 30)}; name them with "
            f"{NAMING_COORDINATES}, or give --matrix{geocoding_advice(sheet.grid, sheet.headings)}"
        )
    if not roles:
        return Points()
    points = table.numbers(roles)
    _refuse_total(table, points)
    places = Places(points[:, ::-1], True) if "lat" in roles else Places(points[:, :2])
    if sheet.grid.places is not None and "lat" not in roles and sheet.grid.implied.keys() & {"x", "lon"}:
        known = sheet.grid.places[sheet.rows]
        places = Places(known, True) if np.isfinite(known).all() else places
    if not _are_complete(table, roles, points, required):
        return Points(None, places)
    if places.coordinates is not None and (required or places.geographic):
        warn_of_far_stops(table, places.coordinates, geographic=places.geographic)
    if "lat" in roles:
        return Points(PointCosts("GREAT_CIRCLE", points), places)
    if required:
        _warn_of_degrees(table, points)
        _warn_of_heights(table)
    return Points(PointCosts((table.options.metric or "euclidean").upper(), points), places)


def has_coordinates(sheet: Sheet) -> bool:
    return any(sheet.roles.keys() >= set(pair) for pair in PAIRS)


def geocoding_advice(grid: Grid, headings: list[str]) -> str:
    """A line to end a message about missing coordinates, if the table has addresses."""
    if (heading := address_heading(headings)) is None:
        return ""
    origin = ". My Maps exports no coordinates for a place that it found by its address" * (
        grid.unit == "placemark"
    )
    return (
        f"\nAddresses ({heading}) need geocoding first, which ctsp2tsp does not do: look up their latitude "
        f"and longitude with a geocoder, and add those as the columns lat and lon{origin}"
    )


def is_same_place(sheet: Sheet, a: int, b: int) -> bool:
    """Whether two records have the same coordinates, or none."""
    for role, (column, *_) in sheet.roles.items() if a != b else ():
        if role in AXES and sheet.label(column, a) != sheet.label(column, b):
            cells = [sheet.columns[column][record] for record in (a, b)]
            numbers = numbers_or_none(cells, degrees=role in ("lat", "lon"))
            if numbers is None or numbers[0] != numbers[1]:
                return False
    return True


def _axes(table: Columns) -> tuple[str, ...]:
    """The roles that give the coordinates."""
    sheet, options = table.sheet, table.options
    named = [pair for pair in PAIRS if options.columns.keys() & pair]
    if len(named) > 1:
        raise sheet.error(f"give {NAMING_COORDINATES}, but not both kinds")
    for role in (role for pair in named for role in pair if role not in table):
        raise sheet.error(f"give {option_of(role)} too; the columns are {listing(sheet.headings, 30)}")
    pairs = named or [pair for pair in PAIRS if all(role in table for role in pair)]
    if planar_option := "--z-column" if "z" in table else options.metric and "--metric":
        if pairs == [("lat", "lon")]:
            raise sheet.error(
                f"{planar_option} is for x and y, not for latitude and longitude; see --x-column"
            )
        pairs = pairs[-1:]
    pairs = [pair for pair in pairs if pair[0] in sheet.grid.implied] or pairs
    if len(pairs) > 1:
        table.warn("it has x and y as well as latitude and longitude; using the latter (see --x-column)")
    if not pairs:
        return ()
    roles = (*pairs[0], *["z"] * ("z" in table))
    if len({table.column(role) for role in roles}) < len(roles):
        raise sheet.error(f"{listing(list(map(option_of, roles)))} must name different columns")
    return roles


def _are_complete(table: Columns, roles: tuple[str, ...], points: Floats, required: bool) -> bool:
    sheet = table.sheet
    _refuse_out_of_range(table, roles, points)
    for record, axis in np.argwhere(np.isnan(points))[:1].tolist():
        heading, cell = table.heading(roles[axis]), sheet.columns[table.column(roles[axis])][record]
        if required:
            state = cell.strip() if is_error(cell) else "empty or NaN"
            raise sheet.error(
                f"{heading} is {state}; without --matrix, every stop needs its coordinates"
                f"{geocoding_advice(sheet.grid, sheet.headings)}",
                record,
            )
        table.warn(f"{sheet.place(record)} has no {heading}, so the stops cannot be drawn")
        return False
    return True


def _refuse_out_of_range(table: Columns, roles: tuple[str, ...], points: Floats) -> None:
    outside = np.abs(points) > [_LARGEST[role] for role in roles]
    records = np.flatnonzero(outside.any(axis=1)).tolist()
    if not records:
        return
    axis = outside[records[0]].argmax()
    role, value = roles[axis], points[records[0], axis]
    cause = f"{table.heading(role)} is {value:.12g}, outside ±{_LARGEST[role]:g}"
    if len(records) > 1:
        rows = listing([table.sheet.place(record) for record in records], 5)
        cause += f"; {len(records):,} of {len(points):,} rows are out of range ({rows})"
    if role == "lat" and abs(value) <= 180:
        cause += "; are latitude and longitude swapped?"
    elif role in ("lat", "lon") and np.isfinite(value):
        cause += f"; {LOST_MARK}"
        if outside[:, axis].all():
            y, x = (shlex.quote(table.heading(each)) for each in roles)
            cause += f" Or if these are not degrees, give --x-column {x} --y-column {y}"
    raise table.sheet.error(cause, records[0])


def _refuse_total(table: Columns, points: Floats) -> None:
    """The word alone is not enough, since a stop may be called Total."""
    last = len(points) - 1
    named = any(_TOTAL.match(str(column[last])) for column in table.sheet.columns)
    if named and last > 1 and np.isfinite(points).all() and np.allclose(points[:last].sum(0), points[last]):
        raise table.sheet.error("this row is the sum of the rows above, not a stop; delete it", last)


def _warn_of_degrees(table: Columns, points: Floats) -> None:
    options = table.options
    if options.metric or options.columns.keys() & {"x", "y"} or "x" in table.sheet.grid.implied:
        return
    largest = np.abs(points[:, :2]).max(axis=0)
    if largest.max() > 180 or largest.min() > 90 or not _are_like_degrees(points[:, :2]):
        return
    lon, lat = (shlex.quote(table.heading(role)) for role in ("yx" if largest[1] > 90 else "xy"))
    x, y = (shlex.quote(table.heading(role)) for role in "xy")
    table.warn(
        f"{x} and {y} look like degrees, but are taken as a plane; give --lon-column {lon} "
        f"--lat-column {lat} if they are, or --x-column {x} if not"
    )


def _are_like_degrees(points: Floats) -> bool:
    """Places have many decimals and lie away from the origin, or span the globe. Made-up points seldom do."""
    low, high = points.min(axis=0), points.max(axis=0)
    span, away = high - low, np.maximum(low, -high)
    decimals = 1 if (away > 2 * span).any() else 2
    sample = points[:_SAMPLE]
    is_fine = np.mean(sample.round(decimals) != sample) > 0.5
    return bool(is_fine and ((away > np.maximum(span / 2, 1)).any() or (span[0] > 200 and span[1] < 150)))


def _warn_of_heights(table: Columns) -> None:
    sheet = table.sheet
    for heading, cells in zip(sheet.headings, sheet.columns, strict=True):
        if "z" not in table and plain(heading) in _HEIGHTS:
            heights = numbers_or_none(cells)
            if heights is not None and len(np.unique(heights)) > 1:
                table.warn(
                    f"{heading} is not used; for distances in space, give --z-column {shlex.quote(heading)}"
                )
