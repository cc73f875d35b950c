"""Time windows in the directed search, against exhaustive search and an independent dynamic program."""

import math
from dataclasses import replace

import numpy as np
import pytest

from ctsp2tsp import read, solve
from ctsp2tsp_adapters.contract import Job
from ctsp2tsp_adapters.eax import Params, directed
from ctsp2tsp_adapters.timing import NEVER, Timing
from random_routings import objective, optimum, random_routing, search


def with_windows(seed, n, late_price, width=200, **shape):
    """Most stops have a window near their arrival on a valid tour, and a few miss it."""
    routing = next(r for k in range(99) if (r := random_routing(100 * seed + k, n, **shape)).has_depot)
    numbers = np.random.default_rng(seed)
    shuffled = replace(routing, costs=numbers.integers(0, 1000, (n, n)), clauses=())
    order = directed.run(shuffled, Job(), Params("start")).order
    travel, arrivals = numbers.integers(1, 100, (n, n)), np.zeros(n, dtype=np.int64)
    arrivals[np.roll(order, -1)] = travel[order, np.roll(order, -1)].cumsum()
    earliest = np.append(0, np.maximum(arrivals - numbers.integers(-5, width, n), 0)[1:])
    latest = np.maximum(arrivals + numbers.integers(-5, width, n), earliest)
    latest[numbers.random(n) < 0.1] = NEVER
    return replace(routing, timing=Timing(travel, earliest, latest, late_price))


@pytest.mark.parametrize("late_price", [None, 3])
@pytest.mark.parametrize("seed", range(20))
def test_small_problems_are_proven_as_exhaustive_search_has_them(seed, late_price):
    routing = with_windows(seed, 4 + seed % 4, late_price, width=120)
    outcome, found = search(routing)
    assert found == optimum(routing)
    assert outcome.proven == (found < math.inf)


@pytest.mark.parametrize("late_price", [None, 3])
@pytest.mark.parametrize("seed", range(100, 112))
def test_the_heuristics_reach_what_is_proven(seed, late_price):
    routing = with_windows(seed, 12 + seed % 4, late_price)
    assert search(routing, Params("eax"), seed=seed)[1] == search(routing)[1]


def optimum_in_time(routing):
    """Extends every punctual path that has left no stop behind whose window has closed."""
    (travel, earliest, latest), matrix = (
        (table.tolist() for table in routing.timing[:3]),
        routing.matrix.tolist(),
    )
    paths = {(frozenset(range(1, routing.n)), 0): {0: 0}}
    for _ in range(1, routing.n):
        longer = {}
        for (left, last), costs in paths.items():
            for stop in left:
                rest = left - {stop}
                deadline = min(latest[other] for other in left)
                for time, cost in costs.items():
                    if (begin := max(time + travel[last][stop], earliest[stop])) <= deadline:
                        known = longer.setdefault((rest, stop), {})
                        known[begin] = min(known.get(begin, math.inf), cost + matrix[last][stop])
        paths = longer
    ends = ((last, time, cost) for (_, last), costs in paths.items() for time, cost in costs.items())
    punctual = (cost + matrix[last][0] for last, time, cost in ends if time + travel[last][0] <= latest[0])
    return min(punctual, default=math.inf)


@pytest.mark.parametrize("seed", range(200, 205))
def test_sizes_above_the_exact_method_agree_with_dynamic_programming(seed):
    routing = with_windows(seed, 22 + seed % 8, None, width=150, levels=0, clauses=0)
    timing = routing.timing._replace(latest=np.minimum(routing.timing.latest, 10_000))
    routing = replace(routing, timing=timing)
    assert search(routing, seed=seed)[1] == optimum_in_time(routing)


def test_returns_the_least_late_tour_if_none_is_punctual():
    routing = with_windows(1, 30, None, levels=0, clauses=0)
    latest = np.full(30, NEVER)
    latest[7] = 0
    travel = np.full((30, 30), 10)
    routing = replace(routing, timing=Timing(travel, np.zeros(30, dtype=np.int64), latest))
    outcome = directed.run(routing, Job(), Params())
    assert (routing.timing.lateness(outcome.order), outcome.proven) == (10, False)
    assert objective(routing, outcome.order) == math.inf


def test_threads_do_not_change_the_tour():
    routing, quick = with_windows(3, 80, None, levels=1, clauses=0), Params(population=6, effort=0.1)
    one, three = (directed.run(routing, Job(threads=threads), quick).order.tolist() for threads in (1, 3))
    assert one == three


@pytest.mark.parametrize(("path", "best"), [("Dumas/n40w100.001.txt", 429), ("AFG/rbg027a.tw", 5091)])
def test_reaches_published_optima(corpus, path, best):
    assert solve(read(corpus / "tsptw" / path), "eax", threads=1).cost == best
