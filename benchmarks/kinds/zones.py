"""Ways to put stops into zones."""

import warnings

import numpy as np
from numpy.random import Generator
from scipy.cluster.vq import kmeans2

from ctsp2tsp.model.arrays import Ints, Numbers


def compact_zones(places: Numbers, zones: int, random: Generator) -> Ints:
    """At most this many zones of stops that lie close together."""
    centres = places[random.permutation(len(places))[:zones]].astype(float)
    with warnings.catch_warnings(action="ignore"):  # A zone may end up empty.
        return np.asarray(kmeans2(places.astype(float), centres, minit="matrix")[1], dtype=np.int64)


def consecutive_zones(stops: int, least: int, most: int, random: Generator) -> Ints:
    return np.repeat(np.arange(stops), random.integers(least, most + 1, stops))[:stops]


def scattered_zones(stops: int, least: int, most: int, random: Generator) -> Ints:
    """Zones of `least` to `most` stops, whatever their places."""
    return random.permutation(consecutive_zones(stops, least, most, random))
