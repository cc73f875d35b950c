"""Routes as GPX 1.1 for a navigation device: the stops as waypoints and a route, the streets as a track."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from ctsp2tsp.outputs.markup import element, write_xml
from ctsp2tsp.outputs.trip import Trip, credit_of
from ctsp2tsp.version import __version__

_POINTS_ON_ROADS, _POINTS_HELD = 50, 250


def write_gpx(trips: Iterable[Trip], path: Path, *, title: str) -> list[str]:
    """Returns warnings. `trips` is walked several times, since GPX wants waypoints, routes, then tracks."""
    write_xml(_lines(trips, title), path)
    points = max((len(trip.ids) + (not trip.open) for trip in trips), default=0)
    warning = (
        f"a GPX route of {points:,} points is more than many devices take: Garmin's handhelds follow roads "
        f"through at most {_POINTS_ON_ROADS}, and hold {_POINTS_HELD}. Check that the device shows the last "
        "stop, or go by the waypoints"
    )
    return [warning] * (points > _POINTS_ON_ROADS)


def _lines(trips: Iterable[Trip], title: str) -> Iterator[str]:
    yield f'<gpx version="1.1" creator="ctsp2tsp {__version__}" xmlns="http://www.topografix.com/GPX/1/1">'
    yield f"<metadata>{element('name', title)}{element('desc', credit_of(trips))}</metadata>"
    for trip in trips:
        yield from _stops("wpt", trip)
    for trip in trips:
        stops = _stops("rtept", trip)
        yield f"<rte>{element('name', trip.name)}{element('desc', trip.totals_in_words)}"
        yield from stops
        if not trip.open:
            yield _return(trip) if trip.totals else stops[0]
        yield "</rte>"
    for trip in trips:
        if trip.way.legs:
            yield f"<trk>{element('name', trip.name)}<trkseg>"
            yield from (f"<trkpt {_place(*point)}/>" for point in trip.line.tolist())
            yield "</trkseg></trk>"
    yield "</gpx>"


def _stops(tag: str, trip: Trip) -> list[str]:
    assert trip.points is not None
    elements = []
    for row, point in enumerate(trip.points.tolist()):
        cells = ((heading, column[row]) for heading, column in trip.table.items())
        facts = {
            "time": _time(trip, row),
            "name": trip.ids[row],
            "cmt": f"{trip.name}: stop {row + 1} of {len(trip.ids)}"
            + (f", at {trip.arrivals[row]}" if trip.arrivals else ""),
            "desc": "; ".join(f"{heading}: {cell}" for heading, cell in cells if cell not in (None, "")),
            "type": trip.clusters[row],
        }
        elements.append(f"<{tag} {_place(*point)}>{''.join(map(element, facts, facts.values()))}</{tag}>")
    return elements


def _return(trip: Trip) -> str:
    """The first stop again, without the times at which it was left."""
    assert trip.points is not None
    facts = element("time", _time(trip, -1)) + element("name", trip.ids[0])
    facts += element("cmt", f"{trip.name}: back at {trip.totals['finish']}")
    return f"<rtept {_place(*trip.points[0].tolist())}>{facts}</rtept>"


def _time(trip: Trip, visit: int) -> str:
    """GPX has its times in UTC, and a device shows them in its own time zone."""
    return trip.instants[visit].isoformat().replace("+00:00", "Z") if trip.instants else ""


def _place(longitude: float, latitude: float) -> str:
    """GPX allows neither an exponent nor the longitude 180."""
    return f'lat="{latitude:.7f}" lon="{-180 if round(longitude, 7) == 180 else longitude:.7f}"'
