"""The points of GeoJSON, KML or GeoPandas as a grid: a row of properties for each, with its coordinates."""

from typing import Any

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.source import Source
from ctsp2tsp.formats.tables.crs import Meaning, look_like_degrees, meaning_of
from ctsp2tsp.formats.tables.grid import Grid, cell_text
from ctsp2tsp.formats.tables.headings import FEATURE_ID, OF_GEOMETRY, candidates, plain
from ctsp2tsp.formats.tables.numerals import numbers_or_none, parse_numbers
from ctsp2tsp.formats.tables.records import Record, keyed_grid
from ctsp2tsp.model.arrays import Floats

MEMBER = "ctsp2tsp"  # in the files that we write, it states the problem
_NO_STOPS = ("LineString", "MultiLineString", "Polygon", "MultiPolygon")
_AXES = ("lat", "lon", "height")
_NOWHERE = (None, None, None)


def features_of(document: Any) -> list[Any] | None:
    """None if this is no GeoJSON."""
    if isinstance(document, list):
        return document if document and _member(document[0], "type") == "Feature" else None
    features = [document] if _member(document, "type") == "Feature" else _member(document, "features")
    return features if isinstance(features, list) else None


def features_grid(source: Source, features: list[Any], document: Any, unit: str, first: int = 1) -> Grid:
    """`document` has their `crs`, if any. Messages call a feature `unit`, and count from `first`."""
    is_ours = _member(document, "format_version") is not None
    found = [_point(f"{source.name}, {unit} {k}", feature) for k, feature in enumerate(features, first)]
    stops = [index for index, point in enumerate(found) if point]
    if not stops:
        raise source.error(f"there are no Point {unit}s")
    records: list[Record | None] = [
        _properties(feature) if point else None for feature, point in zip(features, found, strict=True)
    ]
    grid = keyed_grid(source, unit, records, first)
    if len(stops) < len(features) and not is_ours:
        grid.warn(f"{len(features) - len(stops)} {unit}s are not points, and are left out")
    rows = [index + 1 for index in stops]
    _add_feature_ids(grid, rows, [features[index].get("id") for index in stops])

    cells = [cell for point in found if point for cell in (point[1], point[0], point[2])]
    points = parse_numbers(
        cells,
        lambda index, cause: grid.error(f"{_AXES[index % 3]}: {cause}", rows[index // 3]),
        decimal=None,
        delimiter=None,
        degrees=True,
    ).reshape(-1, 3)[:, [1, 0, 2]]
    if np.isnan(points).all():  # the properties may still hold coordinates
        return grid
    meaning = meaning_of(_member(document, "crs"), points, grid.warn)
    if is_ours and "crs" not in document and _is_our_plane(document, grid, rows, points[:, :2]):
        meaning = Meaning(True, None)
    if meaning.places is not None and look_like_degrees(meaning.places):
        grid.places = np.full((len(grid.rows), 2), np.nan)
        grid.places[rows] = meaning.places
    axes = points if meaning.planar or meaning.places is None else meaning.places
    for axis, role in enumerate(("x", "y") if meaning.planar else ("lon", "lat")):
        grid.implied[role] = _axis_heading(grid, rows, role, axes[:, axis])
    if meaning.planar and np.nan_to_num(points[:, 2]).any():
        _axis_heading(grid, rows, "z", points[:, 2])
    return grid


def _member(value: Any, key: str) -> Any:
    return value.get(key) if isinstance(value, dict) else None


def _point(place: str, feature: Any) -> tuple[Any, ...] | None:
    """x, y and z. None for a feature that is no stop."""
    geometry = _member(feature, "geometry")
    parts = _member(geometry, "geometries")
    if isinstance(parts, list) and len(parts) == 1:
        geometry = parts[0]
    kind, coordinates = _member(geometry, "type"), _member(geometry, "coordinates")
    if kind in _NO_STOPS:
        return None
    if kind == "MultiPoint" and isinstance(coordinates, list | tuple) and len(coordinates) == 1:
        kind, coordinates = "Point", coordinates[0]
    if (geometry is None and isinstance(feature, dict)) or coordinates in ([], ()):
        return _NOWHERE
    if kind != "Point" or not isinstance(coordinates, list | tuple) or len(coordinates) < 2:
        raise InputError(f"{place}: it has no point; a stop needs one Point with two coordinates")
    height = coordinates[2] if len(coordinates) > 2 and isinstance(coordinates[2], int | float) else None
    return *coordinates[:2], height


def _properties(feature: dict[str, Any]) -> Record:
    properties = feature.get("properties")
    return properties if isinstance(properties, dict) else {}


def _cells(grid: Grid, rows: list[int], column: int) -> list[Any]:
    return [grid.rows[row][column] for row in rows]


def _put(grid: Grid, rows: list[int], place: slice, heading: str, cells: list[Any]) -> None:
    for row, cell in zip([0, *rows], [heading, *cells], strict=True):
        grid.rows[row] = [*grid.rows[row][: place.start], cell, *grid.rows[row][place.stop :]]


def _add_feature_ids(grid: Grid, rows: list[int], ids: list[Any]) -> None:
    """A property called id wins over the feature's own id, which wins over the other properties."""
    if all(stop is None for stop in ids):
        return
    keys, texts = grid.rows[0], list(map(cell_text, ids))
    rivals = {
        keys[column]: list(map(cell_text, _cells(grid, rows, column)))
        for column in candidates(keys, {}).get("id", ())
    }
    differing = [key for key, cells in rivals.items() if cells != texts]
    if called_id := [key for key in rivals if key.lower() == "id"]:
        if called_id[0] in differing:
            _put(grid, rows, slice(len(keys), len(keys)), FEATURE_ID, ids)
            if set(texts) & set(rivals[called_id[0]]):
                grid.doubts["id"] = _doubt(f"the property {called_id[0]!r}", "the features' own", FEATURE_ID)
    elif "" in texts or len(set(texts)) < len(texts):
        _put(grid, rows, slice(len(keys), len(keys)), FEATURE_ID, ids)
        grid.doubts["id"] = "the features' own ids repeat or are missing, and are not used; see --id-column"
    else:
        _put(grid, rows, slice(0, 0), "id", ids)
        if doubts := [key for key in differing if "name" not in plain(key) or set(texts) & set(rivals[key])]:
            grid.doubts["id"] = _doubt("the features' own", f"the property {doubts[0]!r}", doubts[0])


def _doubt(taken: str, other: str, heading: str) -> str:
    return f"the ids are {taken}, not {other}; for the latter, give --id-column {heading!r}"


def _column_with(grid: Grid, rows: list[int], role: str, values: Floats) -> int | None:
    """The property that a table's reader would take for this axis, if it says what the geometry does."""
    for column in candidates(grid.rows[0], {}).get(role, ())[:1]:
        numbers = numbers_or_none(_cells(grid, rows, column), degrees=role in ("lat", "lon"))
        if numbers is not None and np.array_equal(numbers, values, equal_nan=True):
            return column
    return None


def _axis_heading(grid: Grid, rows: list[int], role: str, values: Floats) -> str:
    """The geometry is the truth. It gets a column of its own, unless a property says the same."""
    keys = grid.rows[0]
    if (column := _column_with(grid, rows, role, values)) is not None:
        return str(keys[column])
    heading = f"{OF_GEOMETRY} {role}" if role in candidates(keys, {}) or role in keys else role
    first = keys.index(heading) if heading in keys else len(keys)  # an earlier route's, since moved
    _put(grid, rows, slice(first, first + 1), heading, [None if v != v else v for v in values.tolist()])
    return heading


def _is_our_plane(document: dict[str, Any], grid: Grid, rows: list[int], points: Floats) -> bool:
    """The first version of our files does not say, so there the properties must tell."""
    if isinstance(planar := _member(document.get(MEMBER), "planar"), bool):
        return planar
    if _column_with(grid, rows, "lat", points[:, 1]) is not None:
        return False
    if _column_with(grid, rows, "x", points[:, 0]) is not None or not look_like_degrees(points):
        return True
    grid.warn("it does not say whether its points are degrees, as is assumed; if not, see --x-column")
    return False
