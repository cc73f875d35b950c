"""Sequences of work on one machine. Stop 0 is where it rests."""

import numpy as np
from numpy.random import Generator

from benchmarks.kinds.zones import consecutive_zones, scattered_zones
from ctsp2tsp import Instance

_SHEET = 10_000


def drills(stops: int, random: Generator) -> Instance:
    """Rows of holes on a board. Each of eight bits drills all of its holes, and both axes move at once."""
    rows = consecutive_zones(stops, 2, 10, random)
    corners = 50 * random.integers(_SHEET // 50, size=(stops, 2))
    steps = 100 * np.eye(2, dtype=np.int64)[random.integers(2, size=stops)]
    along = np.arange(stops) - np.searchsorted(rows, rows)
    holes = corners[rows] + along[:, None] * steps[rows]
    bits = random.integers(8, size=stops)[rows]
    return Instance.from_coordinates(holes, bits, metric="MAX_2D").with_route(start=0)


def strokes(stops: int, random: Generator) -> Instance:
    """A pen plotter draws each stroke from either end to the other."""
    stroke = (np.arange(stops) + 1) // 2
    middles = random.uniform(0, _SHEET, (stops, 2))[stroke]
    ends = np.round(middles + random.normal(0, _SHEET / 20, (stops, 2)))
    return Instance.from_coordinates(ends, stroke, metric="EUC_2D").with_route(start=0)


def changeovers(stops: int, random: Generator) -> Instance:
    """Random times between products, in families of four to twelve."""
    costs = random.integers(10, 1000, (stops, stops))
    return Instance.from_matrix(costs, scattered_zones(stops, 4, 12, random)).with_route(start=0)


def flow_shop(stops: int, random: Generator) -> Instance:
    """Jobs pass ten machines without waiting, in batches of 3 to 15. A leg is the delay between starts."""
    durations = random.integers(1, 100, (stops, 10))
    durations[0] = 0
    leaves = durations.cumsum(axis=1)
    enters = leaves - durations
    delays = (leaves[:, None] - enters[None, :]).max(axis=2)
    return Instance.from_matrix(delays, scattered_zones(stops, 3, 15, random)).with_route(start=0)


def cutouts(stops: int, random: Generator) -> Instance:
    """A laser pierces the points round each part of a sheet. Parts have 5 to 40 points, and many sizes."""
    parts = consecutive_zones(stops, 5, 40, random)
    centres = random.uniform(0, _SHEET, (stops, 2))
    radii = _SHEET / 30 * random.lognormal(0, 0.8, stops)
    angles = random.uniform(0, 2 * np.pi, stops)
    points = centres[parts] + radii[parts, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    return Instance.from_coordinates(np.round(points), parts, metric="EUC_2D").with_route(start=0)
