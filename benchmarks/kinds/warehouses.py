"""Picks in a warehouse of parallel aisles, with a cross aisle at each end. Stop 0 is the packing station."""

import numpy as np
from numpy.random import Generator

from benchmarks.kinds.zones import scattered_zones
from ctsp2tsp import Instance
from ctsp2tsp.model.arrays import Ints

_AISLES = 20
_LENGTH = 400
_SPACING = 30


def _picks(stops: int, random: Generator) -> tuple[Ints, Ints]:
    """The aisle of each pick, and how far along that it lies."""
    aisles = random.integers(_AISLES, size=stops)
    depths = random.integers(1, _LENGTH, size=stops)
    aisles[0] = depths[0] = 0
    return aisles, depths


def one_way_aisles(stops: int, random: Generator) -> Instance:
    """Even aisles lead up and odd ones down. Orders have two to eight picks."""
    aisles, depths = _picks(stops, random)
    apart = np.abs(aisles[:, None] - aisles)
    ahead = depths - depths[:, None]
    # Between aisles of one direction, a third leads back: one that lies between them, or the next one.
    way_back = np.where(apart % 2 == 0, _LENGTH + 2 * _SPACING * (apart == 0), 0)
    around = _LENGTH + ahead + _SPACING * apart + way_back
    costs = np.where((apart == 0) & (ahead >= 0), ahead, around)
    return Instance.from_matrix(costs, scattered_zones(stops, 2, 8, random)).with_route(start=0)


def two_way_aisles(stops: int, random: Generator) -> Instance:
    """Aisles are walked either way. Orders have 1 to 25 picks."""
    aisles, depths = _picks(stops, random)
    apart = np.abs(aisles[:, None] - aisles)
    by_front = depths + depths[:, None]
    around = _SPACING * apart + np.minimum(by_front, 2 * _LENGTH - by_front)
    costs = np.where(apart == 0, np.abs(depths - depths[:, None]), around)
    return Instance.from_matrix(costs, scattered_zones(stops, 1, 25, random)).with_route(start=0)
