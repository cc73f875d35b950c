"""Time windows, hard and priced, against exhaustive search and against a model in HiGHS."""

import math
import random
from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pytest

from ctsp2tsp.bound import routing_bound
from ctsp2tsp_adapters import exact
from ctsp2tsp_adapters.contract import Job
from ctsp2tsp_adapters.routing import TOP, Routing
from ctsp2tsp_adapters.timing import NEVER, Timing
from flow_model import optimum_by_highs
from random_routings import keeps_ranks, random_clause, random_parents


def tours(routing, group=TOP):
    """Every order of the groups in every cluster, from the depot."""
    if 0 <= group < routing.n:
        return [[group]]
    insides = [tours(routing, child) for child in np.flatnonzero(routing.parents == group) if child]
    rows = (parts for order in permutations(insides) for parts in product(*order))
    return [[0] * int(group == TOP) + [stop for part in parts for stop in part] for parts in rows]


def objective(routing, order):
    order, timing = np.array(order), routing.timing
    late = timing.late_price is None and timing.lateness(order)
    if (
        late
        or not keeps_ranks(routing, order)
        or any(clause.price is None for clause in routing.broken(order))
    ):
        return math.inf
    return routing.length(order)


def timed_routing(seed, n, levels, share=None):
    """The windows lie around the arrivals of some route, and a few are shifted so that none may fit."""
    rng, numbers = random.Random(seed), np.random.default_rng(seed)
    matrix = numbers.integers(0, rng.choice([4, 60]), (n, n))
    travel = (
        matrix * 2 + numbers.integers(0, 9, (n, 1)) if rng.random() < 0.6 else numbers.integers(0, 60, (n, n))
    )
    routing = Routing(matrix, random_parents(rng, n, True, levels, 3), True)
    tops = [group for group in np.flatnonzero(routing.parents == TOP) if group]
    route = [0, *(stop for group in rng.sample(tops, len(tops)) for stop in routing.members[group]), 0]
    arrivals = np.zeros(n, np.int64)
    arrivals[route[1:]] = travel[route[:-1], route[1:]].cumsum()
    leg = int(travel.mean()) + 1
    arrivals += numbers.integers(-3 * leg, leg, n) * (numbers.random(n) < 1 / n)
    has_window = numbers.random(n) < (share or rng.choice([0.3, 1]))
    earliest = np.where(has_window, np.maximum(0, arrivals - numbers.integers(0, 3 * leg, n)), 0)
    latest = np.where(has_window, arrivals + numbers.integers(0, 2 * leg, n), NEVER)
    earliest[0] = 0
    clauses = tuple(random_clause(rng, routing) for _ in range(rng.choice([0, 0, 2])))
    clauses = tuple(clause._replace(price=clause.price and min(clause.price, 70)) for clause in clauses)
    timing = Timing(travel, earliest, latest, rng.choice([None, None, 1, 20]))
    return replace(routing, clauses=clauses, timing=timing)


def check(routing, best, seed):
    outcome = exact.run_routing(routing, Job(seed=seed, threads=1 + seed % 2))
    assert (outcome.failure, outcome.proven) == (None, True), seed
    assert (math.inf if outcome.order is None else objective(routing, outcome.order)) == best, seed


def test_windows_with_nesting_rules_and_priorities_agree_with_exhaustive_search():
    optima = []
    for seed in range(120):
        routing = timed_routing(seed, 7 + seed % 3, seed % 3)
        if seed % 12 == 0:
            routing = replace(routing, ranks=np.array([-1, 0, 1, 2, 0, 1, 2]), relax=1)
        optima.append(min(objective(routing, tour) for tour in tours(routing)))
        check(routing, optima[-1], seed)
        assert seed % 4 or routing_bound(routing, None, Job()) <= optima[-1], seed
    assert 5 < optima.count(math.inf) < 60


def test_ticks_of_a_nanosecond_change_nothing():
    for seed in range(30):
        routing = timed_routing(seed, 8, 1)
        travel, earliest, latest, _ = routing.timing
        timing = Timing(travel * 10**11, earliest * 10**11, np.minimum(latest, 10**7) * 10**11)
        routing = replace(routing, timing=timing)
        check(routing, min(objective(routing, tour) for tour in tours(routing)), seed)


@pytest.mark.parametrize("share", [0.2, 1])
def test_larger_problems_agree_with_highs(share):
    for seed in range(3):
        routing = timed_routing(seed, 15, seed % 2, share)
        check(routing, optimum_by_highs(routing), seed)
