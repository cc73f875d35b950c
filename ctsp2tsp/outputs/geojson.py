"""Routes as GeoJSON: a point for each stop, in visiting order, and then the line through them."""

import json
import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from ctsp2tsp.formats.tables.geojson import MEMBER
from ctsp2tsp.formats.tables.statement import state
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.result import RESULT_FORMAT_VERSION
from ctsp2tsp.outputs.trip import Trip, credit_of

_Line = list[list[float]]

_ENCODER = json.JSONEncoder(default=str, allow_nan=False)


def write_route(instance: Instance, trip: Trip, path: Path) -> None:
    """The file states its problem, so that it can be read as an instance again."""
    statement, table = state(instance, instance.route_of(trip.ids), trip.table)
    _write([replace(trip, table=table)], path, statement, None)


def write_many(trips: Iterable[Trip], path: Path, name_key: str) -> None:
    """Each line has its route's name as the property `name_key`."""
    _write(trips, path, {"version": 1, "planar": not all(trip.geographic for trip in trips)}, name_key)


def _write(trips: Iterable[Trip], path: Path, statement: dict[str, Any], name_key: str | None) -> None:
    head = {"type": "FeatureCollection", "format_version": RESULT_FORMAT_VERSION, MEMBER: statement}
    if credit := credit_of(trips):
        head["attribution"] = credit
    with path.open("w", encoding="utf-8") as stream:
        stream.write(json.dumps(head)[:-1] + ', "features": [')
        for number, feature in enumerate(feature for trip in trips for feature in _features(trip, name_key)):
            stream.write(", " * (number > 0) + _ENCODER.encode(feature))
        stream.write("]}\n")


def _features(trip: Trip, name_key: str | None) -> Iterator[dict[str, Any]]:
    assert trip.points is not None
    for point, *row in zip(trip.points.tolist(), *trip.table.values(), strict=True):
        yield _feature("Point", point, dict(zip(trip.table, map(_finite, row), strict=True)))

    line: _Line = trip.line.tolist()
    parts = _cut_at_date_line(line) if trip.geographic else [line]
    facts: dict[str, Any] = {"cost": trip.cost, **trip.totals}
    if trip.way.credit:
        facts |= {"time_s": trip.way.total("seconds"), "distance_m": trip.way.total("metres")}
        facts["attribution"] = trip.way.credit  # a GIS shows only the features' properties
    if name_key:
        facts[name_key] = trip.table[name_key][0]
    if len(line) > 1:
        kind, coordinates = ("LineString", parts[0]) if len(parts) == 1 else ("MultiLineString", parts)
        yield _feature(kind, coordinates, facts)


def _finite(value: Any) -> Any:
    """JSON has no NaN."""
    if isinstance(value, list):
        return list(map(_finite, value))
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _feature(kind: str, coordinates: object, properties: dict[str, Any]) -> dict[str, Any]:
    return {
        "type": "Feature",
        "geometry": {"type": kind, "coordinates": coordinates},
        "properties": properties,
    }


def _cut_at_date_line(line: _Line) -> list[_Line]:
    """RFC 7946 asks for this; a map would otherwise draw the leg the long way round the world."""
    parts = [line[:1]]
    for (x, y), (next_x, next_y) in pairwise(line):
        if abs(next_x - x) > 180:
            edge = math.copysign(180, x)
            span = next_x + 2 * edge - x
            latitude = y + (next_y - y) * ((edge - x) / span if span else 0)
            parts[-1].append([edge, latitude])
            parts.append([[-edge, latitude]])
        parts[-1].append([next_x, next_y])
    return parts
