"""Deliveries on ORTEC's real road matrices. Stop 0 is the depot."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from benchmarks.harness import corpus_folder
from benchmarks.kinds.zones import compact_zones, scattered_zones
from ctsp2tsp import Instance
from ctsp2tsp.model.arrays import Ints

_SLOT_SECONDS = 3600


class _Town(NamedTuple):
    times: Ints
    places: Ints
    earliest: Ints


def _town(stops: int, random: Generator) -> _Town:
    """The depot and a sample of the customers, from one of the two smallest matrices that have enough."""
    files = {int(path.stem.split("-")[-2][1:]) + 1: path for path in (corpus_folder() / "ortec").iterdir()}
    size = int(random.choice(sorted(size for size in files if size >= stops)[:2]))
    lines = [line.strip() for line in files[size].read_text().splitlines()]

    def section(name: str) -> Ints:
        first = lines.index(f"{name}_SECTION") + 1
        return np.loadtxt(lines[first : first + size], dtype=np.int64)

    chosen = np.append(0, 1 + random.permutation(size - 1)[: stops - 1])
    return _Town(
        times=section("EDGE_WEIGHT")[np.ix_(chosen, chosen)],
        places=section("NODE_COORD")[chosen, 1:],
        earliest=section("TIME_WINDOW")[chosen, 1],
    )


def _route(town: _Town, zones: Ints | None) -> Instance:
    return Instance.from_matrix(town.times, zones).with_route(start=0)


def streets(stops: int, random: Generator) -> Instance:
    """Compact zones of about six stops."""
    town = _town(stops, random)
    return _route(town, compact_zones(town.places, stops // 6, random))


def districts(stops: int, random: Generator) -> Instance:
    """Compact zones of about thirty stops."""
    town = _town(stops, random)
    return _route(town, compact_zones(town.places, stops // 30, random))


def orders(stops: int, random: Generator) -> Instance:
    """The two to five stops of each order lie anywhere in town."""
    return _route(_town(stops, random), scattered_zones(stops, 2, 5, random))


def slots(stops: int, random: Generator) -> Instance:
    """Customers whose real windows open within the same hour form a zone."""
    town = _town(stops, random)
    return _route(town, town.earliest // _SLOT_SECONDS)


def pickups(stops: int, random: Generator) -> Instance:
    """Each parcel is picked up before it is dropped. Zones hold a few pickups, or a few drops."""
    town = _town(stops, random)
    half = (stops - 1) // 2
    sides = town.places[: half + 1], town.places[half + 1 :]
    collecting, dropping = (compact_zones(side, len(side) // 2, random) for side in sides)
    zones = np.append(collecting, stops + dropping)
    rules = [f"stop:{pickup} before stop:{half + pickup}" for pickup in range(1, half + 1)]
    return _route(town, zones).with_route(rules=rules)
