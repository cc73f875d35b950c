"""The waypoints of a GPX file as a grid."""

from contextlib import suppress

from ctsp2tsp.formats.source import Source
from ctsp2tsp.formats.tables.grid import Grid
from ctsp2tsp.formats.tables.headings import candidates
from ctsp2tsp.formats.tables.records import Record, keyed_grid
from ctsp2tsp.formats.xml import Element

_FIELDS = ("name", "lat", "lon", "type", "ele", "time", "cmt", "desc", "src", "link", "sym")
_NUMBERS = ("lat", "lon", "ele")


def gpx_grid(source: Source, root: Element) -> Grid:
    """Without waypoints, the points of its routes serve."""
    waypoints, on_routes = (list(map(_record, root.findall(path))) for path in ("wpt", "rte/rtept"))
    points = waypoints or on_routes
    if not points:
        tracks = "; a track is a line, not a list of stops" * bool(root.findall("trk"))
        raise source.error(f"there are no waypoints in it{tracks}")
    grid = keyed_grid(source, "waypoint", points)
    places = {(point["lat"], point["lon"]) for point in points}
    if left_out := sum((point["lat"], point["lon"]) not in places for point in on_routes):
        grid.warn(f"only its waypoints are read, and not {left_out} other points of its routes")
    if not waypoints and (routes := len(root.findall("rte"))) > 1:
        grid.warn(f"the points of its {routes} routes are read as one list of stops")
    grid.implied = {"lat": "lat", "lon": "lon"}
    if "type" in grid.rows[0] and not candidates(grid.rows[0], {}).keys() & {"cluster", "priority"}:
        grid.implied["cluster"] = "type"
    return grid


def _record(point: Element) -> Record:
    """A faulty number stays text, so that the checks of all tables name it."""
    texts = {child.tag: child.get("href") or child.text for child in point}
    texts |= {"link": texts.get("link") or texts.get("url")}  # as GPX 1.0 calls it
    texts |= {axis: point.get(axis, "") for axis in ("lat", "lon")}
    record: Record = {key: texts[key] for key in _FIELDS if texts.get(key) is not None}
    for key in record.keys() & _NUMBERS:
        with suppress(ValueError):
            record[key] = float(record[key])
    for element in point.findall("extensions//*"):
        if len(element) == 0 and element.text:
            key = element.tag
            while key in record:
                key += "_"
            record[key] = element.text
    return record
