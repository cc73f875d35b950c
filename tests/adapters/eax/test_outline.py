"""The order and the ends of clusters that are too large for the end search."""

import numpy as np
import pytest

import ctsp2tsp
from ctsp2tsp import Instance
from ctsp2tsp.reductions import reduce
from ctsp2tsp_adapters import eax

FEW_TOURS = eax.Params(population=4)


def streets(count, stops, seed):
    """Straight streets at random angles, as clusters. The same seed gives the same ends for any `stops`."""
    rng = np.random.default_rng(seed)
    middles, angles = rng.uniform(0, 1e7, (count, 1, 2)), rng.uniform(0, np.pi, (count, 1))
    along = np.linspace(-1.5e6, 1.5e6, stops)
    points = middles + np.stack([along * np.cos(angles), along * np.sin(angles)], axis=-1)
    return points.reshape(-1, 2), np.repeat(np.arange(count), stops)


@pytest.mark.parametrize("seed", range(3))
def test_long_streets_are_ordered_about_as_well_as_their_ends_alone(run_eax, seed):
    """The order of the streets' centres alone is 0.5% longer on average."""
    proof = ctsp2tsp.solve(Instance.from_coordinates(*streets(24, 2, seed), metric="EUC_2D"), "highs")
    tsp = reduce(Instance.from_coordinates(*streets(24, 510, seed), metric="EUC_2D")).tsp
    target = int(proof.cost * 1.002) + tsp.tour_penalty
    assert run_eax(tsp, FEW_TOURS, threads=2, target=target).stop_reason == "target"


@pytest.mark.parametrize(
    "route",
    [{"open": True}, {"start": 0, "end": 1}, {"order": [2, 0, 1, 3]}],
    ids=["open", "ends", "ordered"],
)
def test_every_shape_of_route_stays_valid_with_any_threads(run_eax, route):
    points, clusters = streets(4, 1250, 0)
    tsp = reduce(Instance.from_coordinates(points, clusters).with_route(**route)).tsp
    alone, together = (run_eax(tsp, eax.Params(population=2), threads=count).order for count in (1, 3))
    assert np.array_equal(alone, together)
