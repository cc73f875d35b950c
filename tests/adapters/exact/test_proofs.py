"""Every claim against an independent optimum, on awkward costs and from a poor start."""

import math
import random
import time
from dataclasses import replace

import numpy as np
import pytest

from ctsp2tsp_adapters import exact
from ctsp2tsp_adapters.contract import Job, Needs
from ctsp2tsp_adapters.routing import TOP, Clause, Link, Routing
from exact_problems import from_matrix
from flow_model import optimum_by_highs
from random_routings import objective, optimum, random_routing

BOUNDED = exact.Params(effort="bounded")
HUGE = 2**46


def bounded(routing, **job):
    return exact.ADAPTER.form(Needs(routing.n, 1, asymmetric=True), BOUNDED).run(routing, Job(**job))


def with_large(routing, large, seed):
    """Small costs with many ties, beside legs and prices that are multiples of `large`."""
    rng = np.random.default_rng(seed)
    small = rng.integers(0, rng.choice([3, 40]), routing.matrix.shape)
    is_closed = rng.random(small.shape) < rng.choice([0.2, 0.7])
    matrix = small + large * rng.integers(1, 4, small.shape) * is_closed
    clauses = [
        Clause(links, large * int(rng.integers(3)) + int(rng.integers(1, 30))) for links, _ in routing.clauses
    ]
    return replace(routing, costs=matrix, clauses=tuple(clauses))


def test_huge_prices_and_closed_legs_beside_small_costs_are_decided_to_the_last_unit():
    paid = 0
    for seed in range(60):
        routing = with_large(random_routing(seed, 8, levels=1 + seed % 2, clauses=8), HUGE, seed)
        outcome, best = exact.run_routing(routing, Job(seed=seed)), optimum(routing)
        assert objective(routing, outcome.order) == outcome.lower_bound == best, seed
        paid += best > HUGE
    assert paid > 15


def test_the_same_holds_above_the_sizes_that_can_be_enumerated():
    """HiGHS gets a modest number in place of the huge one. It still outweighs all the small costs."""
    for seed in range(6):
        plain, modest = random_routing(seed, 18, levels=1 + seed % 2, most=4, clauses=5), 2_000
        larges, smalls = divmod(optimum_by_highs(with_large(plain, modest, seed)), modest)
        routing = with_large(plain, HUGE, seed)
        for outcome in (exact.run_routing(routing, Job(threads=2)), bounded(routing)):
            assert objective(routing, outcome.order) == outcome.lower_bound == larges * HUGE + smalls, seed


@pytest.mark.parametrize("scale", [1, 2**30])
def test_nearly_symmetric_roads_cost_the_same_with_directions_as_without(scale):
    """Adding a toll for entering each stop makes costs one-way, and adds the same to every tour."""
    for seed in range(4):
        rng = np.random.default_rng(seed)
        points, tolls = rng.integers(0, 30, (70, 2)), rng.integers(0, 9, 70)
        matrix = scale * np.abs(points[:, None] - points).sum(axis=2)
        tsp = from_matrix(matrix, points[:, 0] // 10 * 3 + points[:, 1] // 16)
        statement = exact.Statement.of_tsp(tsp, None)
        one_way = exact.run_routing(Routing(matrix + tolls, statement.parents, False), Job())
        two_way = exact.run_tsp(tsp, Job())
        assert one_way.proven
        assert two_way.proven
        assert one_way.lower_bound == two_way.lower_bound + tolls.sum(), seed


def test_a_bounded_proof_takes_priorities_and_rules_without_highs():
    drawn = (random_routing(seed, 7, clauses=3) for seed in range(200))
    ranked = [routing for routing in drawn if routing.ranks is not None]
    assert len(ranked) > 20
    for seed, routing in enumerate(ranked):
        outcome, best = bounded(routing), optimum(routing)
        assert outcome.proven, seed
        assert (math.inf if outcome.order is None else objective(routing, outcome.order)) == best, seed


def test_a_hopeless_proof_gives_up_with_the_same_true_bound_on_any_threads():
    rng = random.Random(1)
    points = np.random.default_rng(1).integers(0, 1000, (100, 2))
    links = (Clause((Link("before", *rng.sample(range(1, 100), 2)),), 2_000) for _ in range(60))
    routing = Routing(np.abs(points[:, None] - points).sum(axis=2), np.full(100, TOP), True, tuple(links))
    log = []
    one = bounded(routing, threads=1, on_log=log.append)
    four = bounded(routing, threads=4, deadline=time.monotonic() + 1e4, use_spare_time=False)
    assert any("giving up" in line for line in log)
    assert (one.proven, one.stop_reason, one.failure) == (False, "finished", None)
    assert 0 < one.lower_bound == four.lower_bound < routing.length(one.order)
    assert one.order.tolist() == four.order.tolist()
