"""Nesting and rules, which every kind gets on top of its zones."""

import math

import numpy as np
from numpy.random import Generator

from ctsp2tsp import Instance
from ctsp2tsp.model.rules import RuleText


def _first_stops(instance: Instance) -> list[int]:
    return [int(np.argmax(instance.clusters == zone)) for zone in range(instance.m)]


def nested(instance: Instance, random: Generator) -> Instance:
    """Groups the zones round a few of their number."""
    stops = np.array(_first_stops(instance))
    centres = random.permutation(stops)[: max(2, math.isqrt(instance.m) // 2)]
    groups = instance.costs.between(stops[:, None], centres).argmin(axis=1)
    if instance.rules:
        # Pickups, the first half of the stops, get groups of their own, or no route might keep their rules.
        groups = 2 * groups + (stops > (instance.n - 1) // 2)
    return instance.with_levels([groups[instance.clusters], instance.clusters])


def ruled(instance: Instance, random: Generator) -> Instance:
    """Adds a hard `before` and a priced wish for every six zones."""
    stops = np.array(_first_stops(instance))
    legs = instance.costs.between(stops[:, None], stops)
    price = int(np.median(legs[np.isfinite(legs)]) / 2)
    names = [f"cluster:{label}" for label in instance.labels]
    # The hard rules follow the order in which the zones first appear, so they cannot contradict each other.
    by_appearance = np.argsort(stops)
    rules: list[RuleText] = []
    for _ in range(max(1, instance.m // 6)):
        earlier, later = by_appearance[np.sort(random.permutation(instance.m)[:2])]
        rules.append(f"{names[earlier]} before {names[later]}")
        one, other = random.permutation(instance.m)[:2]
        relation = random.choice(["then", "beside", "before"])
        rules.append((f"{names[one]} {relation} {names[other]}", price))
    return instance.with_route(rules=rules)
