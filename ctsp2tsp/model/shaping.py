"""Give a problem its depots, its order of clusters, its rules and its price for splits."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.arrays import Ints
from ctsp2tsp.model.ids import StopId
from ctsp2tsp.model.nesting import DEPOT, Path, distinct_labels
from ctsp2tsp.model.ordering import read_order
from ctsp2tsp.model.prices import checked_price
from ctsp2tsp.model.problem import Problem
from ctsp2tsp.model.rules import Place, RuleText
from ctsp2tsp.model.rules.names import Names
from ctsp2tsp.model.rules.reading import listed, read_rules
from ctsp2tsp.text import listing

_Problem = TypeVar("_Problem", bound=Problem)


class Shape(NamedTuple):
    """The arguments of `Instance.with_route`."""

    start: StopId | None
    end: StopId | None
    open: bool
    order: Iterable[object] | None
    relax: int | None
    rules: Iterable[RuleText] | None
    split_price: float | None


class _Order(NamedTuple):
    kept: list[int]  # the clusters that hold more than depots, in their prescribed order if there is one
    chain: list[Path]  # the prescribed order of an outer level
    warnings: list[str]


def reshaped(problem: _Problem, shape: Shape) -> _Problem:
    first = _depot(problem, "start", shape.start, problem.start)
    last = _depot(problem, "end", shape.end, problem.end)
    if shape.open and first is not None and last is not None:
        raise InputError("--open lets the route end anywhere, but --end fixes its last stop; give one")
    if last == first:
        last = None
    depots = [depot for depot in (first, last) if depot is not None]
    is_open = shape.open or problem.open or last is not None

    order = _order(problem, shape.order, depots)
    relax = _relax(problem, shape, of_outer_level=bool(order.chain))
    if relax and first is None and not is_open:
        raise InputError("the priority rule needs to know where the round trip begins: give --start ID")
    price = checked_price(
        "--split-price", problem.split_price if shape.split_price is None else shape.split_price
    )
    if price is not None and relax is not None:
        raise InputError("--split-price is for clusters in any order; with priorities, give --relax")

    shaped = replace(
        _renumbered(problem, order.kept, depots),
        start=first,
        end=last,
        open=is_open,
        relax=relax,
        split_price=price,
        warnings=(*problem.warnings, *order.warnings),
    )
    has_rules = shape.rules is not None or order.chain or problem.rules
    return _with_rules(shaped, shape.rules, order.chain) if has_rules else shaped


def _depot(problem: Problem, role: str, stop: StopId | None, current: int | None) -> int | None:
    if stop is None:
        return current
    index = problem.index_by_id.find(str(stop))
    if index is None:
        raise InputError(f"--{role} {stop}: no stop has this id; the ids are {listing(problem.ids)}")
    if current not in (None, index):
        raise InputError(f"--{role} {stop}: the instance already has its {role} at {problem.ids[current]}")
    return index


def _order(problem: Problem, order: Iterable[object] | None, depots: list[int]) -> _Order:
    if order is None:
        return _Order(_occupied(problem.clusters, depots), [], [])
    occupied = [_occupied(level.clusters, depots) for level in problem.levels]
    depth, ordered, warnings = read_order(order, problem.levels, occupied)
    if depth == len(problem.levels) - 1:
        return _Order(ordered, [], warnings)
    return _Order(occupied[-1], [problem.levels[depth].paths[cluster] for cluster in ordered], warnings)


def _occupied(clusters: Ints, depots: list[int]) -> list[int]:
    """The clusters that hold more than depots."""
    return list(np.flatnonzero(np.bincount(np.delete(clusters, depots) + 1)[1:]).tolist())


def _relax(problem: Problem, shape: Shape, *, of_outer_level: bool) -> int | None:
    """d of the priority rule. An order of an outer level is kept by rules, and sets none."""
    if shape.relax and problem.paths:
        raise InputError("--relax lets classes mix, so they cannot be nested; give one --cluster-column")
    if shape.relax is not None and shape.order is None and problem.relax is None:
        raise InputError("the priority rule needs --order, or a table with a priority column")
    if shape.relax is not None and shape.relax < 0:
        raise InputError(f"--relax must be 0 or more, not {shape.relax}")
    if of_outer_level or (shape.relax is None and shape.order is None):
        return problem.relax
    return shape.relax or 0


def _renumbered(problem: _Problem, kept: list[int], depots: list[int]) -> _Problem:
    """The depots leave their clusters, and the clusters are numbered as in `kept`."""
    left = [depot for depot in depots if problem.clusters[depot] != DEPOT]
    depot_paths = {depot: problem.levels[-1].paths[problem.clusters[depot]] for depot in left}
    numbers = np.full(problem.m + 1, DEPOT)  # DEPOT indexes the spare last entry
    numbers[kept] = np.arange(len(kept))
    clusters = numbers[problem.clusters]
    clusters[depots] = DEPOT
    paths = tuple(problem.paths[cluster] for cluster in kept) if problem.paths else ()
    labels = distinct_labels(paths) if paths else tuple(problem.labels[cluster] for cluster in kept)
    return replace(
        problem,
        clusters=clusters,
        labels=labels,
        paths=paths,
        depot_paths={**problem.depot_paths, **depot_paths},
    )


def _with_rules(problem: _Problem, added: Iterable[RuleText] | None, chain: list[Path]) -> _Problem:
    """Read all rules again, as the clusters have new numbers. `chain` orders outer clusters."""
    names = Names(problem.index_by_id, problem.levels)
    texts: list[RuleText] = [(rule.text, rule.price) for rule in problem.rules]
    if chain:
        depth = len(chain[0]) - 1
        number_of = {path: number for number, path in enumerate(problem.levels[depth].paths)}
        spelled = [names.spelling(Place(depth, number_of[path])) for path in chain]
        texts += [f"{a} then {b}" for a, b in pairwise(spelled)]
    rules = read_rules(
        texts + listed(added), names, has_beginning=problem.has_beginning, mixing=bool(problem.relax)
    )
    known = set(rules[: len(problem.rules)])  # a stored route's rule that is given again is not paid twice
    added_rules = (rule for rule in rules[len(problem.rules) :] if rule not in known)
    return replace(problem, rules=(*rules[: len(problem.rules)], *added_rules))
