"""Which rules a route breaks, from the places of its stops alone."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ctsp2tsp.model.arrays import Ints
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.rules import STOP, Condition, Place, Rule
from ctsp2tsp.model.rules.bulk import PlainBefores

_ABSENT = -1


class _Span(NamedTuple):
    first: int
    last: int


def broken_rules(instance: Instance, route: Ints) -> list[Rule]:
    """`route` is read as it stands, so a round trip must begin at its depot or where a cluster does.

    A condition on stops that the route lacks counts as met: they are reported as missing. With a
    split price, a condition holds if it does for one run of each cluster; only a hard `before` asks for all.
    """
    if not instance.rules or len(route) == 0:
        return []
    judge = _Judge(instance, route)
    doubtful = np.ones(len(instance.rules), dtype=bool)
    plain = instance.plain_befores
    doubtful[plain.indices] = ~judge.wholly_before(plain)
    rules = (instance.rules[index] for index in np.flatnonzero(doubtful).tolist())
    return [rule for rule in rules if not any(judge.holds(each, rule) for each in rule.options)]


class _Judge:
    def __init__(self, instance: Instance, route: Ints) -> None:
        self._length = len(route)
        self._may_split = instance.split_price is not None
        self._closed = not instance.open
        self._first = int(instance.start is not None)
        self._last = len(route) - 1 - (instance.end is not None)
        self._visited = {STOP: route} | {
            depth: level.clusters[route] for depth, level in enumerate(instance.levels)
        }
        self._spans = {level: _spans(numbers, instance.n) for level, numbers in self._visited.items()}

    def wholly_before(self, plain: PlainBefores) -> NDArray[np.bool_]:
        """For each rule, whether its first place is left for good before its second is reached."""
        spans = np.empty((*plain.numbers.shape, 2), dtype=np.int64)
        for level, table in self._spans.items():
            spans[plain.levels == level] = table[plain.numbers[plain.levels == level]]
        before: NDArray[np.bool_] = spans[:, 0, 1] < spans[:, 1, 0]
        return before

    def holds(self, condition: Condition, rule: Rule) -> bool:
        a, b = self._span(condition.places[0]), self._span(condition.places[-1])
        if a is None or b is None:
            return True
        match condition.relation:
            case "before" if self._may_split and (rule.price is not None or len(rule.options) > 1):
                return a.first < b.last
            case "then" | "beside" if self._may_split:
                return self._meet(*condition.places) or (
                    condition.relation == "beside" and self._meet(*condition.places[::-1])
                )
            case "before":
                return a.last < b.first
            case "then":
                return self._follows(a, b)
            case "beside":
                return self._follows(a, b) or self._follows(b, a)
            case "first":
                return a.first < self._first or a.first == self._first <= self._last
            case "last":
                returned_to = self._closed and a.last < self._first
                return returned_to or a.last > self._last or a.last == self._last >= self._first

    def _span(self, place: Place) -> _Span | None:
        first, last = self._spans[place.level][place.number].tolist()
        return None if first == _ABSENT else _Span(first, last)

    def _meet(self, a: Place, b: Place) -> bool:
        """Whether any leg leads from `a` to `b`."""
        legs = (self._visited[a.level] == a.number) & np.roll(self._visited[b.level] == b.number, -1)
        return bool((legs if self._closed else legs[:-1]).any())

    def _follows(self, a: _Span, b: _Span) -> bool:
        return b.first == ((a.last + 1) % self._length if self._closed else a.last + 1)


def _spans(numbers: Ints, stops: int) -> Ints:
    """The first and the last place of each number. The last row is for the depots, whose cluster is -1."""
    spans = np.full((stops + 1, 2), _ABSENT)
    distinct, firsts = np.unique(numbers, return_index=True)
    spans[distinct, 0] = firsts
    spans[distinct, 1] = len(numbers) - 1 - np.unique(numbers[::-1], return_index=True)[1]
    return spans
