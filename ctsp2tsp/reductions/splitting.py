"""Clusters that may be split at a price: the transformation itself, with M set to that price."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.arrays import Cost
from ctsp2tsp.model.costs import MatrixCosts
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.limits import MAX_MATRIX_STOPS, MAX_RULES
from ctsp2tsp.model.nesting import DEPOT
from ctsp2tsp.model.rules import STOP, Condition, Place, Rule
from ctsp2tsp.model.whole_numbers import MOST_DECIMALS

_BLOCK_ROWS = 256


def flattened(instance: Instance) -> tuple[Instance, Cost]:
    """The same stops in one cluster, with the price in the costs; and what that adds to every objective.

    An instance without a split price comes back as it is.
    """
    price = instance.split_price
    if price is None:
        return instance, 0
    flat = replace(
        instance.with_costs(_priced_costs(instance, price)) if price and instance.m > 1 else instance,
        clusters=np.minimum(instance.clusters, 0),
        labels=instance.labels[:1],
        paths=(),
        level_names=(),
        rules=_rules_on_stops(instance),
        split_price=None,
    )
    counts = [len(level.labels) for level in instance.levels]
    return flat, price * sum(count - instance.has_beginning for count in counts if count > 1)


def _priced_costs(instance: Instance, price: Cost) -> MatrixCosts:
    """An edge pays once for each level at which it changes cluster. A depot's edges pay nothing."""
    if instance.n > MAX_MATRIX_STOPS:
        raise InputError(f"--split-price takes at most {MAX_MATRIX_STOPS:,} stops, unless it is 0")
    stops, served = np.arange(instance.n), instance.clusters != DEPOT
    matrix = np.empty((instance.n, instance.n))
    for first in range(0, instance.n, _BLOCK_ROWS):
        rows = stops[first : first + _BLOCK_ROWS, None]
        crossed = sum(level.clusters[rows] != level.clusters for level in instance.levels)
        sums = instance.costs.between(rows, stops) + float(price) * crossed * (served[rows] & served)
        short = np.round(sums, MOST_DECIMALS)  # 0.1 + 0.2 must stay 0.3, to be scaled without loss
        matrix[rows[:, 0]] = np.where(np.isclose(short, sums, rtol=5e-16, atol=0), short, sums)
    return MatrixCosts(matrix)


def _rules_on_stops(instance: Instance) -> tuple[Rule, ...]:
    """A condition holds if it does for some of its stops, but one that binds every run must hold for all."""
    rules, count = list[Rule](), 0
    for rule in instance.rules:
        options = []
        for option in (each for condition in rule.options for each in _on_stops(instance, condition)):
            options.append(option)
            if (count := count + 1) > MAX_RULES:
                raise InputError(
                    f"with --split-price, the rules concern over {MAX_RULES:,} pairs of stops; "
                    f"leave out those on large clusters, such as `{rule.text}`"
                )
        if rule.price is None and [condition.relation for condition in rule.options] == ["before"]:
            rules += [rule._replace(options=(option,)) for option in options]
        else:
            rules.append(rule._replace(options=tuple(options)))
    return tuple(rules)


def _on_stops(instance: Instance, condition: Condition) -> Iterator[Condition]:
    def stops_of(place: Place) -> list[Place]:
        if place.level == STOP:
            return [place]
        members = np.flatnonzero(instance.levels[place.level].clusters == place.number)
        return [Place(STOP, stop) for stop in members.tolist()]

    return (Condition(condition.relation, places) for places in product(*map(stops_of, condition.places)))
