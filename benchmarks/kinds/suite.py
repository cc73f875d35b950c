"""The kinds, their sizes, and which of them are set aside."""

import zlib
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from benchmarks.kinds import roads, terrain, variations, warehouses, workshops
from ctsp2tsp import Instance


class Kind(NamedTuple):
    make: Callable[[int, Generator], Instance]
    sizes: tuple[int, ...]
    varied_size: int  # of the problem with nesting, and of the one with rules
    set_aside: bool = False  # No solver is tuned on it.


class Problem(NamedTuple):
    kind: Kind
    stops: int
    variation: Callable[[Instance, Generator], Instance] | None = None

    @property
    def name(self) -> str:
        name = f"{self.kind.make.__name__}-{self.stops}"
        return name if self.variation is None else f"{name}-{self.variation.__name__}"

    def instance(self, draw: int) -> Instance:
        random = np.random.default_rng([draw, zlib.crc32(self.name.encode())])
        instance = self.kind.make(self.stops, random)
        return instance if self.variation is None else self.variation(instance, random)


KINDS = (
    Kind(roads.streets, (100, 490, 880), varied_size=250),
    Kind(roads.districts, (250, 490), varied_size=200),
    Kind(roads.orders, (50, 200, 490), varied_size=150),
    Kind(roads.slots, (200, 490), varied_size=120),
    Kind(roads.pickups, (51, 201), varied_size=101),
    Kind(terrain.parcels, (250, 1000), varied_size=150),
    Kind(terrain.closures, (100, 150, 300), varied_size=150),
    Kind(warehouses.one_way_aisles, (150, 400), varied_size=120),
    Kind(workshops.drills, (250, 2000), varied_size=200),
    Kind(workshops.strokes, (201, 1999), varied_size=151),
    Kind(workshops.changeovers, (100, 250), varied_size=150),
    Kind(terrain.hills, (120, 500), varied_size=200, set_aside=True),
    Kind(warehouses.two_way_aisles, (200, 500), varied_size=150, set_aside=True),
    Kind(workshops.flow_shop, (100, 400), varied_size=150, set_aside=True),
    Kind(workshops.cutouts, (250, 1500), varied_size=200, set_aside=True),
)


def problems() -> list[Problem]:
    return [
        problem
        for kind in KINDS
        for problem in (
            *(Problem(kind, stops) for stops in kind.sizes),
            Problem(kind, kind.varied_size, variations.nested),
            Problem(kind, kind.varied_size, variations.ruled),
        )
    ]
