import math
import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from ctsp2tsp import Instance, read, solve
from ctsp2tsp_adapters.eax import Params
from ctsp2tsp_adapters.routing import TOP, Clause, Link
from random_routings import objective, optimum, random_routing, search


@pytest.mark.parametrize("seed", range(60))
def test_small_problems_are_proven_as_exhaustive_search_has_them(seed):
    routing = random_routing(seed, 4 + seed % 4)
    outcome, found = search(routing)
    assert found == optimum(routing)
    assert outcome.proven == (found < math.inf)


@pytest.mark.parametrize("method", ["local", "eax"])
@pytest.mark.parametrize("seed", range(100, 130))
def test_the_heuristics_reach_what_is_proven(seed, method):
    routing = random_routing(seed, 13 + seed % 5, clauses=6)
    outcome, best = search(routing)
    assert outcome.proven or best == math.inf
    assert search(routing, Params(method), seed=seed)[1] == best


def hidden_tour(routing, rng):
    """A random tour with unbroken clusters, within the priority rule."""

    def stops_of(parent):
        groups = np.flatnonzero(routing.parents == parent).tolist()
        rng.shuffle(groups)
        return [stop for group in groups for stop in ([group] if group < routing.n else stops_of(group))]

    if routing.ranks is not None:
        return np.argsort(
            routing.ranks + [rng.random() * routing.relax * (stop > 0) for stop in range(routing.n)]
        )
    order = np.array(stops_of(TOP))
    return np.roll(order, -int(order.argmin()))


def with_hidden_optimum(seed, n, **shape):
    """Costs that are sums of potentials along a hidden tour and dearer off it, and clauses that it keeps."""
    routing, numbers = random_routing(seed, n, **shape), np.random.default_rng(seed)
    order = hidden_tour(routing, random.Random(seed))
    excess = numbers.integers(1, 1000, (n, n))
    excess[order, np.roll(order, -1)] = 0
    matrix = excess + numbers.integers(0, 1000, n) + numbers.integers(0, 1000, (n, 1))
    broken = routing.broken(order)
    routing = replace(routing, costs=matrix, clauses=tuple(c for c in routing.clauses if c not in broken))
    return routing, objective(routing, order)


@pytest.mark.parametrize("seed", range(200, 240))
def test_nested_zones_above_the_exact_size_agree_with_dynamic_programming(seed):
    routing = random_routing(seed, 18 + seed % 8, levels=2 + seed % 2, most=4, clauses=0)
    assert search(routing, seed=seed)[1] == optimum_of_zones(routing)


def optimum_of_zones(routing):
    """For each group, the best path for each pair of ends, over the subsets of what it holds."""
    matrix, n = routing.matrix.astype(object), routing.n

    def paths(group):
        if 0 <= group < n:
            return {(group, group): 0}
        parts = [paths(part) for part in np.flatnonzero(routing.parents == group)]
        tables = {1 << index: part for index, part in enumerate(parts)}
        for served in range(1, 1 << len(parts)):
            for index, part in enumerate(parts):
                if not served >> index & 1:
                    longer = tables.setdefault(served | 1 << index, {})
                    for ((a, b), one), ((c, d), other) in product(tables[served].items(), part.items()):
                        longer[a, d] = min(longer.get((a, d), math.inf), one + matrix[b, c] + other)
        return tables[(1 << len(parts)) - 1]

    return min(cost + matrix[b, a] for (a, b), cost in paths(TOP).items())


@pytest.mark.parametrize("seed", range(300, 320))
def test_finds_a_hidden_optimum_under_rules(seed):
    routing, best = with_hidden_optimum(seed, 40 + seed % 30, most=3 + seed % 20, clauses=40)
    assert search(routing, seed=seed)[1] == best


def test_contradicting_clauses_give_no_tour():
    routing = random_routing(1, 30, levels=0, clauses=0)
    circle = tuple(Clause((Link("before", a, b),), None) for a, b in [(1, 2), (2, 3), (3, 1)])
    outcome, _ = search(replace(routing, has_depot=True, clauses=circle), Params(effort=0.05))
    assert (outcome.order, outcome.proven) == (None, False)


@pytest.mark.parametrize("rules", [[], ["3 before 1"]])
@pytest.mark.parametrize("metric", ["EUCLIDEAN", "GREAT_CIRCLE"])
def test_an_exact_answer_on_real_valued_costs_is_a_proof(metric, rules):
    points = [(0, 0), (1, 0), (2, 0), (2, 1), (9, 9), (4, 7)]
    instance = Instance.from_coordinates(points, ["a"] * 6, metric=metric)
    assert solve(instance.with_route(start=0, end=4, rules=rules)).status == "optimal"


@pytest.mark.parametrize(
    ("path", "best"),
    [
        ("atsp/ftv170.atsp", 2755),
        ("atsp/rbg358.atsp", 1163),
        ("sop/ft53.4.sop", 14425),
        ("gtsplib/8ftv38.gtsp", 1697),
    ],
)
def test_reaches_published_optima(corpus, path, best):
    assert solve(read(corpus / path), threads=1).cost == best
