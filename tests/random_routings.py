"""Seeded routing problems, their optima by exhaustive search, and a checked run of the directed search."""

import math
import random
from itertools import permutations, product

import numpy as np

from ctsp2tsp_adapters.contract import Job
from ctsp2tsp_adapters.eax import Params, directed
from ctsp2tsp_adapters.routing import TOP, Clause, Link, Routing


def random_matrix(rng, n):
    numbers = np.random.default_rng(rng.getrandbits(32))
    kind = rng.choice(["streets", "plane", "noise", "ties", "forbidden"])
    if kind in ("noise", "ties"):
        return numbers.integers(0, 1000 if kind == "noise" else 4, (n, n)) * (1 - np.eye(n, dtype=np.int64))
    points = numbers.uniform(0, 1000, (n, 2))
    matrix = np.linalg.norm(points[:, None] - points, axis=2)
    if kind != "plane":
        matrix *= numbers.uniform(1, 1.4, (n, n))
    if kind == "forbidden":
        matrix[numbers.random((n, n)) < 0.1] = directed.max_edge(n)
    return matrix.astype(np.int64)


def random_parents(rng, n, has_depot, levels, most):
    """Clusters of two to `most` groups. Some groups skip a level."""
    parents, loose = [TOP] * n, list(range(has_depot, n))
    for _ in range(levels):
        rng.shuffle(loose)
        made = [loose.pop()]
        while loose:
            size = rng.randint(2, most) if rng.random() < 0.85 else 1
            held, loose = loose[:size], loose[size:]
            if len(held) > 1:
                for group in held:
                    parents[group] = len(parents)
                held = [len(parents)]
                parents.append(TOP)
            made += held
        loose = made
    return np.array(parents)


def random_link(rng, routing):
    while True:
        a, b = rng.sample(range(len(routing.parents)), 2)
        if set(routing.members[a]).isdisjoint(routing.members[b]):
            may_order = routing.has_depot and 0 not in (a, b) and routing.parents[a] == routing.parents[b]
            if may_order or rng.random() < 0.3:
                return Link("before" if may_order and rng.random() < 0.7 else "then", a, b)


def random_clause(rng, routing):
    links = [random_link(rng, routing) for _ in range(rng.choice([1, 1, 1, 2, 3]))]
    if links[0].kind == "then" and rng.random() < 0.4:
        links.append(Link("then", links[0].b, links[0].a))
    return Clause(tuple(dict.fromkeys(links)), rng.choice([None, None, 1, 200, 700, 10**6]))


def random_routing(seed, n, levels=None, most=3, clauses=4):
    rng = random.Random(seed)
    has_depot, matrix = rng.random() < 0.7, random_matrix(rng, n)
    ranks, relax = None, 0
    if levels is None and has_depot and rng.random() < 0.25:
        levels, relax = 0, rng.randint(1, 2)
        ranks = np.array([-1, *rng.sample([stop % 5 for stop in range(n - 1)], n - 1)])
    parents = random_parents(rng, n, has_depot, rng.randint(0, 3) if levels is None else levels, most)
    plain = Routing(matrix, parents, has_depot)
    drawn = tuple(random_clause(rng, plain) for _ in range(rng.randint(0, clauses)))
    return Routing(matrix, parents, has_depot, drawn, ranks, relax)


def keeps_ranks(routing, order):
    if routing.ranks is None:
        return True
    ranks = routing.ranks[np.roll(order, -int(order.argmin()))[1:]]
    return bool(np.all(np.maximum.accumulate(ranks) <= ranks + routing.relax))


def objective(routing, order):
    hard = any(clause.price is None for clause in routing.broken(order))
    late = routing.timing and routing.timing.late_price is None and routing.timing.lateness(order) > 0
    return math.inf if hard or late or not keeps_ranks(routing, order) else routing.length(order)


def optimum(routing):
    """Over every order of the groups in every cluster."""

    def paths(groups):
        for order in permutations(groups):
            for parts in product(*map(inside, order)):
                yield [stop for part in parts for stop in part]

    def inside(group):
        return [[group]] if group < routing.n else list(paths(np.flatnonzero(routing.parents == group)))

    first, *others = np.flatnonzero(routing.parents == TOP)
    return min(objective(routing, np.array(head + tail)) for head in inside(first) for tail in paths(others))


def search(routing, params=None, **job):
    """The outcome and its objective, once the tour and the reported costs are checked."""
    reported = []
    outcome = directed.run(routing, Job(on_improvement=reported.append, **job), params or Params())
    order = outcome.order
    if order is None:
        return outcome, math.inf
    assert sorted(order) == list(range(routing.n))
    for members in routing.members[routing.n :]:
        inside = np.isin(order, members)
        assert np.count_nonzero(inside != np.roll(inside, 1)) == 2, "a cluster is split"
    assert reported == sorted(set(reported), reverse=True)
    if not reported:  # the tour is the least late one
        assert routing.timing.lateness(order) > 0
        return outcome, math.inf
    assert reported[-1] == objective(routing, order)
    return outcome, reported[-1]
