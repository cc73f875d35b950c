import threading
import time
from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse.csgraph import minimum_spanning_tree

from ctsp2tsp.api.reading import read
from ctsp2tsp.api.solving import solve
from ctsp2tsp.api.verifying import verify
from ctsp2tsp.bound import lower_bound
from ctsp2tsp.bound.ascent import ascent_bounds
from ctsp2tsp.bound.spatial import SpatialTrees
from ctsp2tsp.bound.trees import RowTrees
from ctsp2tsp.model.distances import METRICS
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.reductions import reduce
from ctsp2tsp_adapters.contract import Job
from exact_problems import best_tour_cost, random_tsp


def carry_on():
    pass


def scattered(metric, n, m, seed=1):
    rng = np.random.default_rng(seed)
    points = rng.uniform(-80, 80, (n, METRICS[metric].dimensions[0]))
    points[: n // 10] = points[-1]
    return Instance.from_coordinates(points, rng.integers(0, m, n), metric=metric)


@pytest.mark.parametrize(
    ("file", "optimum"),
    [("ctsp/i-10-lin318.tsp.txt", 42_984), ("ctsp/instanceC1k.0", 12_139_627), ("gtsp/39rat195.gtsp", 2_557)],
)
def test_the_bound_is_close_below_published_optima_whatever_the_penalty(corpus, file, optimum):
    instance = read(corpus / file)
    tsps = [reduce(instance, penalty=penalty).tsp for penalty in (0, "10x")[: 1 + (instance.n < 200)]]
    (bound,) = {lower_bound(tsp, None, Job()) - tsp.tour_penalty for tsp in tsps}
    assert 0.99 * optimum <= bound <= optimum


def test_verify_bounds_a_poor_tour_as_well_as_a_good_one(corpus):
    instance = read(corpus / "ctsp/i-5-eil51.tsp.txt")
    poor = instance.tour_of(np.argsort(instance.clusters))
    report = verify(instance, poor, bound=True)
    assert 435 <= report.lower_bound <= 437 < report.cost


def test_stops_on_a_line_get_their_optimum():
    along = np.random.default_rng(1).integers(0, 10_000, 150)
    instance = Instance.from_coordinates(np.c_[along, 0 * along], 0 * along, metric="EUC_2D")
    assert lower_bound(reduce(instance).tsp, None, Job()) == 2 * np.ptp(along)


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("shape", ["one", "clusters", "ring"])
def test_both_tree_finders_match_scipy(metric, shape):
    instance = scattered(metric, 150, 1 if shape == "one" else 6)
    tsp = reduce(instance, fine_edge=2**30).tsp._replace(penalty=2**34, ring=shape == "ring")
    matrix, stops = tsp.matrix(), np.arange(tsp.n)
    prices = np.random.default_rng(2).random(tsp.n) * tsp.matrix(penalised=False).mean() // 4 + 1
    weights = matrix + prices + prices[:, None]
    cheapest = minimum_spanning_tree(np.triu(weights, 1)).sum() - (tsp.m - 1) * tsp.penalty
    for finder in (RowTrees(tsp, stops, carry_on), SpatialTrees(tsp, tsp.geometry, stops, carry_on)):
        tree = finder.cheapest(prices)
        assert tree.edges.shape == (2, tsp.n - 1)
        # Two stops in one place are 1 apart in GEO and GEOM, and the k-d tree says 0.
        shortfall = 18 if "GEO" in metric else 3
        assert cheapest - shortfall <= tree.costs.sum() + prices[tree.edges].sum() <= cheapest


def test_the_ascent_is_never_above_the_optimum(monkeypatch):
    monkeypatch.setattr("ctsp2tsp.bound.ascent._MOST_STEPS", 15)
    tsps = [random_tsp(seed, 9) for seed in range(60)]
    for seed in range(30):
        start = 0 if seed % 2 else None
        tsps.append(reduce(scattered("EUC_2D", 8, 1 + seed % 3, seed).with_route(start=start, open=True)).tsp)
    for number, tsp in enumerate(tsps):
        assert max(ascent_bounds(tsp, carry_on)) <= best_tour_cost(tsp), number


@pytest.mark.parametrize("is_open", [False, True])
def test_the_ascent_comes_near_the_lp(is_open):
    tsp = reduce(scattered("EUCLIDEAN", 200, 1).with_route(open=is_open)).tsp
    assert max(ascent_bounds(tsp, carry_on)) == pytest.approx(lower_bound(tsp, None, Job()), rel=0.02)


def test_an_interrupt_leaves_the_trees_bound_so_far():
    class SetLater(threading.Event):
        looks = 0

        def is_set(self):
            self.looks += 1
            return self.looks > 50

    tsp, interrupt = reduce(scattered("EUCLIDEAN", 7_000, 3)).tsp, SetLater()
    bound = lower_bound(tsp, None, Job(interrupt=interrupt))
    assert tsp.tour_penalty < bound < tsp.length(np.argsort(tsp.clusters))
    assert interrupt.looks < 55
    assert lower_bound(tsp, None, Job(deadline=time.monotonic())) == tsp.tour_penalty


def test_an_interrupt_leaves_the_lps_bound_so_far():
    tsp, job = reduce(scattered("EUCLIDEAN", 300, 3)).tsp, Job()
    bound = lower_bound(tsp, None, replace(job, on_log=lambda line: "gained" in line and job.interrupt.set()))
    assert tsp.tour_penalty < bound < tsp.length(np.argsort(tsp.clusters))
    assert job.interrupt.is_set()
    assert lower_bound(tsp, None, Job(deadline=time.monotonic())) == tsp.tour_penalty


@pytest.mark.parametrize("rules", [[], ["cluster:2 before cluster:0", ("cluster:1 beside cluster:3", 40)]])
def test_the_bound_knows_directions_levels_and_rules(rules):
    rng = np.random.default_rng(1)
    zones = np.arange(30) % 6
    instance = Instance.from_matrix(rng.integers(1, 100, (30, 30)), zones, within=[zones % 2])
    instance = instance.with_route(start=0, rules=rules)
    result = solve(instance, "highs", threads=1)
    assert result.status == "optimal"
    assert verify(instance, result.tour, bound=True).lower_bound == result.objective
