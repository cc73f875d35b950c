"""The roads behind an instance's costs: what outputs ask of them, and which stops they cannot serve."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.arrays import Floats
from ctsp2tsp.text import listing

OPENSTREETMAP = "© OpenStreetMap contributors"
MAIN_ROAD, STREET, LANE, PATH = range(4)  # the ranks of streets

FAR_METRES = 250
OFF_THE_MAP_METRES = 5_000
_MOST_NAMED = 30


class Leg(NamedTuple):
    line: Floats  # rows of (longitude, latitude), from the road by one stop to the road by the next
    seconds: float
    metres: float


class Street(NamedTuple):
    """A street near a route, to draw behind it."""

    name: str
    rank: int
    line: Floats  # rows of (longitude, latitude)


class Streets(Protocol):
    """Knows the way from each stop to the next. It can be pickled."""

    @property
    def credit(self) -> str:
        """Whose map it is."""

    def legs(self, places: Floats) -> list[Leg | None]:
        """From each (longitude, latitude) to the next; None where no road leads. May raise Ctsp2TspError."""

    def around(self, places: Floats) -> list[Street]:
        """The streets near these places; none if only a server has the map. May raise Ctsp2TspError."""


def check_snapping(ids: Sequence[object], metres: Floats) -> list[str]:
    """Warn of stops far from the road that a router took them to, and refuse those that are off its map."""
    outside = metres > OFF_THE_MAP_METRES
    warnings = []
    if far := with_distances(ids, metres, (metres > FAR_METRES) & ~outside):
        warnings.append(
            "these stops lie far from any road, or outside the map, and the costs leave out the way to the "
            f"road: {far}"
        )
    if not outside.any():
        return warnings
    fault = f"these stops lie outside the map, or over {OFF_THE_MAP_METRES // 1000} km from any road on it"
    advice = (
        "Is this the right map, and are latitude and longitude the right way round?"
        if outside.all()
        else "Correct their coordinates, leave them out, or use a larger map"
    )
    raise InputError("\n".join([f"{fault}: {with_distances(ids, metres, outside)}", advice, *warnings]))


def check_reach(ids: Sequence[object], matrix: Floats, *, open: bool) -> list[str]:
    """Refuse stops that no route can join to the rest. `matrix` is a router's: not finite for no way."""
    reaches = np.isfinite(matrix) | np.eye(len(matrix), dtype=bool)
    both_ways = reaches & reaches.T
    mainland = both_ways[both_ways.sum(axis=1).argmax()]
    if mainland.all():
        return []
    names = listing([ids[stop] for stop in np.flatnonzero(~mainland).tolist()], _MOST_NAMED)
    if open and (reaches | reaches.T).all():
        return [f"roads join these stops to the others in one direction only: {names}"]
    raise InputError(
        f"no road leads both to and from these stops: {names}\nThey lie on an island, or on a road that is "
        "cut off from the others. Move them to where the route can stop, or leave them out"
    )


def with_distances(ids: Sequence[object], metres: Floats, chosen: NDArray[np.bool_]) -> str:
    """The chosen stops, farthest first."""
    stops = sorted(np.flatnonzero(chosen).tolist(), key=lambda stop: -metres[stop])
    return listing([f"{ids[stop]} ({format_metres(metres[stop])})" for stop in stops], _MOST_NAMED)


def format_metres(metres: float) -> str:
    return f"{metres:.0f} m" if metres < 999.5 else f"{metres / 1000:,.1f} km"
