"""Many routes in one file. Only one of them is in memory at a time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ctsp2tsp.atomic import StrPath, replacing
from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.tables.grid import cell_text
from ctsp2tsp.formats.tables.headings import unused
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.result import Result
from ctsp2tsp.model.units import with_unit
from ctsp2tsp.outputs import check_fit
from ctsp2tsp.outputs.geojson import write_many
from ctsp2tsp.outputs.gpx import write_gpx
from ctsp2tsp.outputs.kml import write_kml
from ctsp2tsp.outputs.plot.page import PageData, page_data, write_page
from ctsp2tsp.outputs.plot.scene import compose
from ctsp2tsp.outputs.plot.tiles import choose_tiles
from ctsp2tsp.outputs.spreadsheet import write_rows
from ctsp2tsp.outputs.trip import Trip, plan_trip
from ctsp2tsp.text import clean_label

ROUTES_SUFFIXES = (".csv", ".tsv", ".xlsx", ".geojson", ".gpx", ".kml", ".html")


@dataclass(frozen=True)
class RoutePart:
    """All that the files need of one route. It can be pickled."""

    trip: Trip
    page: PageData
    unit: str | None

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.trip.way.warnings


def route_part(name: str, instance: Instance, result: Result) -> RoutePart:
    scene = replace(compose(instance, result.tour, result), title=name)
    return RoutePart(plan_trip(name, instance, result), page_data(scene), instance.unit)


def write_routes(
    parts: Iterable[RoutePart],
    path: StrPath,
    *,
    title: str = "routes",
    tiles: str | None = None,
    tiles_credit: str | None = None,
) -> list[str]:
    """Returns warnings. `parts` is walked more than once, so an iterator is read into memory first."""
    if isinstance(parts, Iterator):
        parts = list(parts)
    suffix = Path(path).suffix.lower()
    if suffix not in ROUTES_SUFFIXES:
        raise InputError(f"cannot write {path}: for many routes, use one of {' '.join(ROUTES_SUFFIXES)}")
    whole = _Whole(parts)
    check_fit(path, whole.stops, placed=whole.placed, geographic=whole.kinds <= {True})
    if suffix == ".geojson" and len(whole.kinds) > 1:
        raise InputError(f"cannot write {path}: some routes have latitude and longitude, and others x and y")
    with replacing(path) as draft:
        if suffix == ".html":
            pages, background = (part.page for part in parts), choose_tiles(tiles, tiles_credit)
            return write_page(pages, draft, title, whole.subtitle, whole.credits, background)
        if suffix == ".geojson":
            write_many(whole, draft, whole.name_heading)
        elif suffix == ".gpx":
            return write_gpx(whole, draft, title=title)
        elif suffix == ".kml":
            write_kml(whole, draft, title=title)
        else:
            write_rows(whole.headings, whole.rows, draft, suffix)
    return []


class _Whole:
    """What the routes have in common. It yields their trips, with the route's name in every row."""

    def __init__(self, parts: Iterable[RoutePart]) -> None:
        self._parts = parts
        self.stops, self.placed = 0, True
        self.kinds, self.credits = set[bool](), set[str]()
        headings: dict[str, None] = {}
        naming: list[str] | None = None  # the columns that hold each route's name
        units, costs = set[str | None](), list[float]()
        for part in parts:
            trip = part.trip
            self.stops += len(trip.ids)
            self.placed &= trip.points is not None
            self.kinds.add(trip.geographic)
            self.credits.update(filter(None, [trip.way.credit]))
            headings |= dict.fromkeys(trip.table)
            naming = [
                heading for heading in (trip.table if naming is None else naming) if _names(trip, heading)
            ]
            units.add(part.unit)
            costs.append(trip.cost)
        self.name_heading = naming[0] if naming else unused("route", headings)
        self.headings = list(headings) if naming else [self.name_heading, *headings]
        self.subtitle = f"{len(costs):,} route{'s' * (len(costs) != 1)} · {self.stops:,} stops"
        if len(units) == 1:
            self.subtitle += f" · cost {with_unit(float(f'{sum(costs):.8g}'), units.pop())}"

    def __iter__(self) -> Iterator[Trip]:
        for trip in (part.trip for part in self._parts):
            cells = trip.table.get(self.name_heading, ())
            name = next((cell for cell in cells if _text(cell)), trip.name)  # as the user's sheet has it
            yield replace(trip, table=trip.table | {self.name_heading: [name] * len(trip.ids)})

    def rows(self) -> Iterator[tuple[Any, ...]]:
        for trip in self:
            blank = [None] * len(trip.ids)
            yield from zip(*(trip.table.get(heading, blank) for heading in self.headings), strict=True)


def _names(trip: Trip, heading: str) -> bool:
    return {_text(cell) for cell in trip.table.get(heading, ())} - {""} == {clean_label(trip.name)}


def _text(cell: Any) -> str:
    return "" if cell is None else clean_label(cell_text(cell))
