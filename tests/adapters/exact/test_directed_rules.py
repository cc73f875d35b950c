"""Directions, nesting, rules and priorities, against exhaustive search."""

import math
import random
from dataclasses import replace
from itertools import pairwise, permutations

import numpy as np
import pytest

from ctsp2tsp.bound import routing_bound
from ctsp2tsp_adapters import exact
from ctsp2tsp_adapters.contract import Job
from ctsp2tsp_adapters.routing import TOP, Clause, Link, Routing
from exact_problems import from_matrix
from random_routings import objective, optimum, random_matrix, random_routing


def check(routing, best, seed):
    outcome = exact.run_routing(routing, Job(seed=seed, threads=1 + seed % 2))
    assert outcome.failure is None, seed
    if best == math.inf:
        assert (outcome.proven, outcome.lower_bound) == (True, None), seed
        assert outcome.order is None, seed
        assert "no route keeps" in outcome.notes[0]
        return
    for stops in routing.members[routing.n :]:
        inside = np.isin(outcome.order, stops)
        assert np.count_nonzero(inside != np.roll(inside, 1)) == 2, seed
    assert objective(routing, outcome.order) == best, seed
    assert best - best // 10**10 * (routing.ranks is not None) <= outcome.lower_bound <= best, seed


def test_rules_are_solved_or_proven_impossible():
    optima = []
    for seed in range(150):
        levels = seed % 4
        routing = random_routing(seed, 7 + levels, levels, clauses=7)
        optima.append(optimum(routing))
        check(routing, optima[-1], seed)
        assert routing_bound(routing, None, Job()) <= optima[-1], seed
    assert 3 < optima.count(math.inf) < 75


def test_rules_are_solved_together_with_priorities():
    drawn = (random_routing(seed, 7, clauses=5) for seed in range(60))
    ranked = [routing for routing in drawn if routing.ranks is not None and routing.clauses]
    assert len(ranked) > 4
    for seed, routing in enumerate(ranked[:8]):
        check(routing, optimum(routing), seed)


def cheapest_paths(costs):
    """Between each pair of ends, through all stops."""
    size = len(costs)
    best = np.full((2**size, size, size), np.inf)  # subset, last stop, first stop
    best[1 << np.arange(size), np.arange(size), np.arange(size)] = 0
    subsets = np.arange(2**size)
    counts = np.bitwise_count(subsets)
    for count in range(2, size + 1):
        for last in range(size):
            some = subsets[(counts == count) & (subsets >> last & 1 == 1)]
            best[some, last] = (best[some ^ 1 << last] + costs[:, last, None]).min(axis=1)
    return best[-1].T


def optimum_by_clusters(routing):
    """For a depot and one level of clusters, with rules only on those."""
    members, matrix = routing.members, routing.matrix.astype(float)
    clusters = range(routing.n, len(members))
    paths = {group: cheapest_paths(matrix[np.ix_(members[group], members[group])]) for group in clusters}
    best = math.inf
    for row in permutations(clusters):
        reached = np.zeros(1)
        for before, group in pairwise([0, *row]):
            entered = (reached[:, None] + matrix[np.ix_(members[before], members[group])]).min(axis=0)
            reached = (entered[:, None] + paths[group]).min(axis=0)
        broken = routing.broken(np.concatenate([members[group] for group in [0, *row]]))
        prices = sum(math.inf if clause.price is None else clause.price for clause in broken)
        best = min(best, (reached + matrix[members[row[-1]], 0]).min() + prices)
    return best


@pytest.mark.parametrize("symmetric", [False, True])
def test_clusters_too_large_to_trace_are_solved_path_by_path(symmetric):
    for seed in range(8):
        rng = random.Random(seed)
        labels = [
            label for label, size in enumerate([14, 14, *rng.choices(range(2, 10), k=3)]) for _ in range(size)
        ]
        n = len(labels) + 1
        parents = np.array([TOP, *(n + label for label in rng.sample(labels, n - 1)), *[TOP] * 5])
        matrix = np.minimum(random_matrix(rng, n), 10**9)
        if symmetric:
            routing = Routing(np.minimum(matrix, matrix.T), parents, True)
            tsp = from_matrix(routing.matrix, parents[:n])
            outcome = exact.run_tsp(tsp, Job(seed=seed, threads=1 + seed % 2))
            assert tsp.length(outcome.order) == outcome.lower_bound == optimum_by_clusters(routing), seed
        else:
            links = [Link(kind, *rng.sample(range(n, n + 5), 2)) for kind in ("then", "before", "before")]
            clauses = tuple(Clause((link,), rng.choice([None, 2, 300])) for link in links)
            routing = replace(Routing(matrix, parents, True), clauses=clauses)
            check(routing, optimum_by_clusters(routing), seed)
