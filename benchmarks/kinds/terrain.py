"""Deliveries on made-up ground. Stop 0 is the depot."""

import numpy as np
from numpy.random import Generator
from scipy.spatial.distance import cdist

from benchmarks.kinds.zones import compact_zones, scattered_zones
from ctsp2tsp import Instance

_SIDE = 10_000


def parcels(stops: int, random: Generator) -> Instance:
    """Straight lines, and the three to eight stops of each customer lie anywhere."""
    places = random.integers(0, _SIDE, (stops, 2))
    zones = scattered_zones(stops, 3, 8, random)
    return Instance.from_coordinates(places, zones, metric="EUC_2D").with_route(start=0)


def closures(stops: int, random: Generator) -> Instance:
    """One-way detours, seven legs in ten closed, and scattered zones of three to six."""
    places = random.integers(0, _SIDE, (stops, 2))
    zones = scattered_zones(stops, 3, 6, random)
    costs = np.round(cdist(places, places) * random.uniform(1, 1.5, (stops, stops)))
    closed = random.random((stops, stops)) < 0.7
    # One route stays open, so that there is an answer.
    route = np.append(0, 1 + np.argsort(zones[1:], kind="stable"))
    closed[route, np.roll(route, -1)] = False
    return Instance.from_matrix(np.where(closed, np.inf, costs), zones).with_route(start=0)


def hills(stops: int, random: Generator) -> Instance:
    """A cargo bicycle among villages, on which a steep climb costs far more than the descent saves."""
    villages = random.uniform(0, _SIDE, (stops // 20 + 1, 2))
    places = villages[random.integers(len(villages), size=stops)] + random.normal(0, _SIDE / 25, (stops, 2))
    heights = 150 * np.sin(places / 700).sum(axis=1)
    distances = cdist(places, places)
    climbs = np.maximum(0, heights[None, :] - heights[:, None])
    costs = np.round(distances + 40 * climbs**2 / (distances + 1))
    # Each village's stops are shared among three firms, whose zones therefore overlap.
    zones = 3 * compact_zones(places, stops // 24, random) + random.integers(3, size=stops)
    return Instance.from_matrix(costs, zones).with_route(start=0)
