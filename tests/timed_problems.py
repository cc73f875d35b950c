"""Seeded small problems with windows, lateness and splits, and their answers by exhaustive search.

The schedule is worked out in fractions, so a route that is exactly on time is so here.
"""

import math
import random
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import groupby, pairwise

import oracle
import random_routes
from random_problems import COST_KINDS, SHAPES

KINDS = [kind for kind in COST_KINDS if kind != "globe"]  # those whose costs can stand for times
TIMED_SHAPES = SHAPES[1:]  # those with a beginning


def exact(value):
    return Fraction(str(value))


@dataclass
class Problem:
    base: random_routes.Problem
    split_price: float | None
    late_price: float | None = None
    times: dict | None = None  # depart, service, earliest and latest

    @property
    def instance(self):
        instance = self.base.instance.with_route(split_price=self.split_price)
        return instance.with_times(**self.times, late_price=self.late_price) if self.times else instance

    @property
    def depots(self):
        return self.base.route["start"], self.base.route["end"]

    @cached_property
    def routes(self):
        if self.split_price is None:
            return self.base.unbroken_routes
        return list(oracle.valid_routes([0] * len(self.base.paths), **self.base.route))

    def visits(self, route):
        """Each visit's stop, arrival and lateness. A round trip's last is its return."""
        now, times = exact(self.times["depart"]), self.times
        for before, stop in pairwise([None, *route, *route[:1] * self.base.closed]):
            if before is not None:
                now += exact(self.base.matrix[before][stop])
            leaves = before is None and stop == self.depots[0]
            latest = None if leaves else times["latest"][stop]
            yield stop, now, 0 if latest is None else max(0, now - exact(latest))
            if not leaves:
                now = max(now, exact(times["earliest"][stop] or 0))
                now += exact(times["service"][stop]) * (stop not in self.depots)

    def splits(self, route):
        paths, count = [self.base.paths[stop] for stop in route if stop not in self.depots], 0
        for depth in range(1, len(paths[0]) + 1):
            runs = [label for label, _ in groupby(path[:depth] for path in paths)]
            wraps = self.base.closed and self.depots[0] is None and len(runs) > 1 and runs[0] == runs[-1]
            count += len(runs) - wraps - len(set(runs))
        return count

    def keeps(self, route, rule):
        def meets(relation, a, b):
            if relation == "before" and (rule.price is not None or len(rule.options) > 1):
                return any(route.index(x) < route.index(y) for x in a for y in b)
            return oracle.meets(route, relation, a, b, self.depots, self.base.closed)

        return any(meets(*option) for option in rule.options)

    def objective(self, route):
        total = oracle.route_cost(self.base.matrix, route, self.base.closed)
        for rule in self.base.rules:
            if not self.keeps(list(route), rule):
                total += math.inf if rule.price is None else rule.price
        if total < math.inf and self.times and (late := sum(late for *_, late in self.visits(route))):
            total += math.inf if self.late_price is None else float(late) * self.late_price
        return total + (self.split_price * self.splits(route) if self.split_price else 0)

    @cached_property
    def best(self):
        return min(map(self.objective, self.routes))


def make(seed, kind, shape, *, windows=True, relax=None, n=None, rules=None, priced=True):
    """Windows lie around the arrivals of one route, and some close exactly on them or just before."""
    rng = random.Random(f"times {seed} {kind} {shape} {relax}")
    count = rng.choice([0, 0, 1, 2]) if rules is None else rules
    base = random_routes.make(
        seed, kind, shape, n=n or rng.randint(5, 7), rules=count, hard=0.25, relax=relax
    )
    if windows and min(map(min, base.matrix)) < 0:
        return make(seed + 1000, kind, shape, relax=relax, n=n, rules=rules, priced=priced)
    legs = [cost for row in base.matrix for cost in row if 0 < cost < math.inf] or [1]
    leg, stops = float(f"{sum(legs) / len(legs):.1g}"), range(len(base.paths))
    may_split = relax is None and (not windows or rng.random() < 0.4)
    problem = Problem(base, rng.choice([0, leg / 10, leg, 100 * leg]) if may_split else None)
    if not windows:
        return problem
    problem.late_price = rng.choice([None, None, None, 0.1, 3]) if priced else None
    service = [rng.choice([0, leg / 2]) for _ in stops]
    earliest, latest = [None for _ in stops], [None for _ in stops]
    problem.times = {
        "depart": rng.choice([0, leg]),
        "service": service,
        "earliest": earliest,
        "latest": latest,
    }
    usable = [
        route for route in problem.routes if oracle.route_cost(base.matrix, route, base.closed) < math.inf
    ]
    for stop, arrival, _ in list(problem.visits(rng.choice(usable))) if usable else ():
        if rng.random() < 0.7:
            latest[stop] = max(0, float(arrival + exact(leg) * rng.choice([0, 0, 1, 1, 2, Fraction(-1, 2)])))
            latest[stop] += 1e-3 * leg * (exact(latest[stop]).denominator > 10**6)  # no near ties
            earliest[stop] = rng.choice([None, max(0, round(latest[stop] - 2 * leg))])
            earliest[stop] = earliest[stop] and min(earliest[stop], latest[stop])
    return problem
