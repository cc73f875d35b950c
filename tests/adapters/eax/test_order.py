"""The searches for the clusters' order, entries and exits.

The symmetric tests have populations so small that crossover on the stops misses the costs asked for.
"""

import time
from itertools import groupby, pairwise, permutations, product
from pathlib import Path

import numpy as np
import pytest

import ctsp2tsp
from ctsp2tsp import Instance
from ctsp2tsp.reductions import reduce
from ctsp2tsp_adapters import eax

TWO_TOURS = eax.Params(population=2)


def interleaved(sizes, seed=0):
    clusters = np.repeat(np.arange(len(sizes)), sizes)
    points = np.random.default_rng(seed).integers(0, 1000, (len(clusters), 2))
    return Instance.from_coordinates(points, clusters, metric="EUC_2D")


def cost_of(run_eax, instance, params=None, **job):
    tsp = reduce(instance).tsp
    return tsp.length(run_eax(tsp, params, **job).order) - tsp.tour_penalty


def best_for_order(tsp, order):
    """The shortest tour that takes the clusters as `order` does, and begins at the same stop of the first."""
    order = np.roll(order, -np.flatnonzero(np.diff(tsp.clusters[order]))[0] - 1).tolist()
    costs, reached = tsp.matrix(penalised=False), None
    for _, stops in groupby(order, tsp.clusters.__getitem__):
        paths, before, reached = permutations(stops), reached, {}
        for path in paths:
            if before is not None:
                arrival = min(cost + costs[stop, path[0]] for stop, cost in before.items())
            else:
                arrival = 0 if path[0] == order[0] else np.inf
            cost = arrival + sum(costs[edge] for edge in pairwise(path))
            reached[path[-1]] = min(reached.get(path[-1], np.inf), cost)
    return min(cost + costs[stop, order[0]] for stop, cost in reached.items())


@pytest.mark.parametrize(
    ("clusters", "size", "ordered", "tours"), [(9, 12, False, 2), (16, 8, False, 8), (14, 6, True, 2)]
)
def test_few_tours_reach_the_proven_optimum(run_eax, clusters, size, ordered, tours):
    for seed in range(2):
        instance = interleaved([size] * clusters, seed)
        instance = instance.with_route(order=list(range(clusters))) if ordered else instance
        proof = ctsp2tsp.solve(instance, "highs")
        assert proof.status == "optimal"
        assert cost_of(run_eax, instance, eax.Params(population=tours), seed=seed) == proof.cost


def test_no_other_ends_or_paths_suit_the_order_better(run_eax):
    tsp = reduce(interleaved([1, 2, 3, 4, 5] * 30)).tsp
    order = run_eax(tsp, TWO_TOURS).order
    assert tsp.length(order) - tsp.tour_penalty == best_for_order(tsp, order)


def test_the_order_across_a_clumped_map(run_eax, corpus):
    tsp = reduce(ctsp2tsp.read(corpus / "gtsplib" / "633C3k.0.gtsp")).tsp
    target = int(20_160_074 * 1.002) + tsp.tour_penalty  # CLKH's
    for seed in (1, 2):
        assert run_eax(tsp, eax.Params(population=10), seed=seed, target=target).stop_reason == "target"


def test_the_order_of_more_clusters_than_a_window_holds(run_eax, corpus):
    tsp = reduce(ctsp2tsp.read(corpus / "gtsplib" / "2811brd14051.gtsp")).tsp
    target = int(496_893 * 1.005) + tsp.tour_penalty  # CLKH's
    assert run_eax(tsp, eax.Params(population=4), target=target).stop_reason == "target"


@pytest.mark.parametrize(
    "sizes",
    [[1, 60], [2, 1, 40], [1] * 9 + [50], [3] * 11, [25] * 12, [1, 2, 3] * 9 + [50], [2, 14] * 25 + [260]],
    ids=lambda sizes: f"{sum(sizes)} in {len(sizes)}",
)
@pytest.mark.parametrize("route", [{}, {"open": True}], ids=["round", "open"])
def test_threads_do_not_change_the_tour(run_eax, sizes, route):
    tsp = reduce(interleaved(sizes).with_route(**route)).tsp
    alone, together = (run_eax(tsp, TWO_TOURS, threads=threads).order for threads in (1, 3))
    assert np.array_equal(alone, together)


@pytest.mark.parametrize("route", [{}, {"open": True}, {"start": 0, "end": 1}], ids=str)
def test_windows_of_clusters_keep_the_tour_valid(run_eax, route):
    tsp = reduce(interleaved([1, 2, 3] * 1000).with_route(**route)).tsp
    run_eax(tsp, TWO_TOURS, threads=2, deadline=time.monotonic() + 1)


def test_many_clusters_at_two_places(run_eax):
    instance = Instance.from_coordinates([(0, 0), (9, 0)] * 40, np.arange(80) // 4, metric="EUC_2D")
    assert cost_of(run_eax, instance, TWO_TOURS) == 20 * 9


@pytest.mark.parametrize(("name", "optimum"), [("scattered100", 52808), ("scattered-dense", 58109)])
def test_one_way_costs_with_scattered_zones(name, optimum):
    folder = Path(__file__).with_name("scattered")
    instance = ctsp2tsp.read(folder / f"{name}.csv", matrix=folder / f"{name}-matrix.csv", start="s0")
    assert ctsp2tsp.solve(instance, "eax", seed=1, target=optimum).cost == optimum


@pytest.mark.parametrize(
    ("route", "zones"), [*product([{}, {"open": True}, {"start": 0}], [2, 3, 4, 9, 13]), ({}, 25)], ids=str
)
def test_one_way_orders_are_the_best_on_any_threads(zones, route):
    random = np.random.default_rng(zones)
    stops = max(20, 3 * zones)
    costs = random.integers(1, 1000, (stops, stops))
    instance = Instance.from_matrix(costs, np.arange(stops) % zones).with_route(**route)
    alone, together = (ctsp2tsp.solve(instance, "eax", seed=1, threads=threads) for threads in (1, 3))
    assert alone.tour == together.tour
    assert alone.cost == ctsp2tsp.solve(instance, "exact").cost
