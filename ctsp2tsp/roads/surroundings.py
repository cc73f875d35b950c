"""The streets of a map extract, to draw behind a route. pyosmium reads them once, for the cache."""

import json
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from ctsp2tsp.atomic import replacing
from ctsp2tsp.errors import InputError, import_extra
from ctsp2tsp.model.arrays import Floats, Ints
from ctsp2tsp.model.streets import LANE, MAIN_ROAD, PATH, STREET, Street
from ctsp2tsp.progress import step
from ctsp2tsp.roads.extract import Extract, damaged
from ctsp2tsp.roads.renumbering import renumbered
from ctsp2tsp_adapters.contract import AdapterError
from ctsp2tsp_adapters.runner import scratch_folder

_FILE = "streets-1.npz"  # the number is the format's version
_MOST_MAP_BYTES = 500 * 10**6  # reading takes about twice as much memory
_UNITS = 10**7  # to a degree, as OpenStreetMap stores them
_DEGREE_METRES = 111_195
_LONGEST_JOINED = 60  # points; a longer street would bring much that lies far from the route
_MOST_POINTS = 25_000  # behind one route, which adds about 170 kB to its page
_POINTS_FOR_A_STREET = 5  # what its name and its first point add to a page
_MARGIN_METRES = 400
_RANKS = {
    **dict.fromkeys(("motorway", "trunk", "primary", "secondary"), MAIN_ROAD),
    **dict.fromkeys(("tertiary", "unclassified", "residential", "living_street", "road"), STREET),
    **dict.fromkeys(("service", "pedestrian", "busway"), LANE),
    **dict.fromkeys(("track", "cycleway", "footway", "path", "steps", "bridleway"), PATH),
}
_REACH = np.array([30, 6, 2, 1])  # by rank: a main road is worth drawing 30 times as far off as a path

Points = NDArray[np.int32]  # rows of (longitude, latitude), in `_UNITS`


class StreetMap(NamedTuple):
    points: Points  # of all streets, one after another
    starts: Ints  # where each street begins in `points`, and then their number
    ranks: Ints
    names: list[str]

    @classmethod
    def of(cls, extract: Extract, folder: Path) -> Self:
        """`folder` holds the prepared map."""
        with (
            suppress(OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile),
            np.load(folder / _FILE) as stored,
        ):
            names = json.loads(stored["names"].tobytes())
            return cls(stored["points"], stored["starts"], stored["ranks"], names)
        streets = _read(extract)
        made = cls(
            points=np.concatenate([np.empty((0, 2), np.int32), *(line for _, _, line in streets)]),
            starts=np.cumsum([0, *(len(line) for _, _, line in streets)]),
            ranks=np.array([rank for _, rank, _ in streets], np.int64),
            names=[name for name, _, _ in streets],
        )
        with suppress(InputError), replacing(folder / _FILE) as draft:  # the cache may be read-only
            names = np.frombuffer(json.dumps(made.names).encode(), np.uint8)
            np.savez(draft, points=made.points, starts=made.starts, ranks=made.ranks, names=names)
        return made

    def around(self, places: Floats) -> list[Street]:
        """The streets in a square round the places. Of too many, the near and the large ones are kept."""
        if not self.names:
            return []
        route = _in_metres(places, places[0])
        middle = (route.min(axis=0) + route.max(axis=0)) / 2
        reach = 0.75 * np.ptp(route, axis=0).max() + _MARGIN_METRES
        # Latitudes are tested first, as they are stored, since most of a large map fails on them.
        south, north = (places[0, 1] + (middle[1] + np.array([-reach, reach])) / _DEGREE_METRES) * _UNITS
        near = np.flatnonzero((self.points[:, 1] >= south) & (self.points[:, 1] <= north))
        flat = _in_metres(self.points[near] / _UNITS, places[0])
        inside = np.abs(flat[:, 0] - middle[0]) <= reach
        owners = np.searchsorted(self.starts, near[inside], side="right") - 1
        streets, firsts = np.unique(owners, return_index=True)
        sizes = self.starts[streets + 1] - self.starts[streets] + _POINTS_FOR_A_STREET
        if sizes.sum() > _MOST_POINTS:
            from scipy.spatial import KDTree

            metres = np.minimum.reduceat(KDTree(route).query(flat[inside])[0], firsts)
            order = np.argsort(metres / _REACH[self.ranks[streets]], kind="stable")
            streets = np.sort(streets[order[sizes[order].cumsum() <= _MOST_POINTS]])
        return [
            Street(
                self.names[at],
                int(self.ranks[at]),
                self.points[self.starts[at] : self.starts[at + 1]] / _UNITS,
            )
            for at in streets.tolist()
        ]


def _in_metres(places: Floats, origin: Floats) -> Floats:
    """East and north of the origin."""
    degrees = (places - origin + 180) % 360 - 180
    flat: Floats = degrees * _DEGREE_METRES * (np.cos(np.radians(origin[1])), 1)
    return flat


def _read(extract: Extract) -> list[tuple[str, int, Points]]:
    osmium = import_extra("osmium", "maps", "reading them")
    try:
        if extract.path.stat().st_size > _MOST_MAP_BYTES:
            raise InputError(
                f"the map is over {_MOST_MAP_BYTES // 10**6} MB; use a smaller extract, or --tiles"
            )
        with (
            step(f"reading the streets of {extract.path.name} (once)", logged=False),
            scratch_folder("map") as scratch,
        ):
            source = extract.readable_in(scratch.folder)
            lines = _lines(osmium, source)
            if lines is None:
                lines = _lines(osmium, renumbered(source, extract)) or {}
    except (OSError, AdapterError) as error:
        raise InputError(f"{extract.path.name} cannot be read: {error}") from error
    except RuntimeError as error:
        raise damaged(extract.path, error) from error
    return [(name, rank, line) for (name, rank), pieces in lines.items() for line in _joined(pieces)]


def _lines(osmium: Any, source: Path) -> dict[tuple[str, int], list[Points]] | None:
    """By name and rank. None if a node has a negative id, for which osmium keeps no place."""
    # The nodes get a pass of their own, since some files have their ways first.
    locating = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locating.ignore_errors()
    with osmium.io.Reader(str(source), osmium.osm.NODE) as nodes:
        osmium.apply(nodes, locating)
    ways = osmium.FileProcessor(str(source), osmium.osm.WAY).with_filter(osmium.filter.KeyFilter("highway"))
    lines = defaultdict(list)
    for way in ways.with_filter(locating):
        if (rank := _rank(way.tags)) is None:
            continue
        name = way.tags.get("name") or way.tags.get("ref") or ""
        # A way that was cut at the extract's edge has nodes without a place.
        for is_placed, group in groupby(way.nodes, lambda node: node.location.valid()):
            run = list(group)
            if not is_placed and any(node.ref < 0 for node in run):
                return None
            if is_placed and len(run) > 1:
                lines[name, rank].append(np.array([(node.x, node.y) for node in run], np.int32))
    return lines


def _rank(tags: Any) -> int | None:
    """None for what would only clutter the drawing."""
    if tags.get("area") == "yes" or tags.get("footway") in ("sidewalk", "crossing") or "indoor" in tags:
        return None
    return _RANKS.get(tags["highway"].removesuffix("_link"))


def _joined(pieces: Sequence[Points]) -> Iterator[Points]:
    """A street is cut wherever a tag changes, and its name would not fit on the pieces."""
    by_end = defaultdict(list)
    for number, piece in enumerate(pieces):
        by_end[piece[0].tobytes()].append(number)
        by_end[piece[-1].tobytes()].append(number)
    unused = set(range(len(pieces)))
    for number, line in enumerate(pieces):
        if number not in unused:
            continue
        unused.remove(number)
        for _ in range(2):  # from each of its ends
            while len(line) < _LONGEST_JOINED and (
                meeting := unused.intersection(by_end[line[-1].tobytes()])
            ):
                unused.remove(min(meeting))
                piece = pieces[min(meeting)]
                line = np.concatenate([line, (piece if (piece[0] == line[-1]).all() else piece[::-1])[1:]])
            line = line[::-1]
        yield line
