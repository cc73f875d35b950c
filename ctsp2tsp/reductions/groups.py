"""Stops and clusters as one tree of groups, and the rules as clauses over them."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ctsp2tsp.model.arrays import Ints
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.nesting import DEPOT
from ctsp2tsp.model.rules import STOP, Condition, Place, Rule
from ctsp2tsp.reductions.circuit import FREE
from ctsp2tsp_adapters.routing import TOP, Link

_DEPOT_NODE = 0


class Groups:
    """The groups of a `Routing`. Where the route has a beginning, node 0 stands for both its ends."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.has_depot = instance.has_beginning
        self.stops = np.flatnonzero(instance.clusters != DEPOT)  # of the nodes after the depot's
        self.size = len(self.stops) + self.has_depot
        self.parents = [TOP] * self.size
        self._group_of = [] if instance.relax else self._nest()

    def nodes_of(self, stops: Ints) -> Ints:
        return np.searchsorted(self.stops, stops) + self.has_depot

    def stops_of_arcs(self) -> tuple[Ints, Ints]:
        """For each node, the stop that its arcs leave, and the one that they enter. Either may be FREE."""
        if not self.has_depot:
            return self.stops, self.stops
        start, end = (FREE if stop is None else stop for stop in self._depots())
        return np.append(start, self.stops), np.append(end, self.stops)

    def lineage(self, group: int) -> list[int]:
        """The groups that hold `group`, from the top down, and then itself."""
        groups = [group]
        while self.parents[groups[-1]] != TOP:
            groups.append(self.parents[groups[-1]])
        return groups[::-1]

    def prescribed(self) -> list[Link]:
        """What a prescribed order of the clusters asks for."""
        if not self._instance.strictly_ordered:
            return []
        return [Link("then", a, b) for a, b in pairwise(self._group_of[-1])]

    def links(self, rule: Rule) -> tuple[Link, ...] | None:
        """The ways to meet a rule, or None if every route does."""
        ways = [way for condition in rule.options for way in self._ways(condition)]
        return None if True in ways else tuple(dict.fromkeys(way for way in ways if isinstance(way, Link)))

    def ordered_siblings(self) -> tuple[Ints, Ints]:
        """The rules whose one link is a `before`, all at once: their indices, and two groups for each.

        Some such rules may be left to `links`.
        """
        indices, levels, numbers = self._instance.plain_befores
        depots = [stop for stop in self._depots() if stop is not None]
        wanted = ~((levels == STOP) & np.isin(numbers, depots)).any(axis=1)
        indices, levels, numbers = indices[wanted], levels[wanted], numbers[wanted]
        pairs = self.nodes_of(numbers)
        for level, groups in enumerate(self._group_of):
            pairs[levels == level] = np.array(groups)[numbers[levels == level]]
        # Parents have higher numbers than all that they hold, so the lower parent holds only one of the two.
        parents = np.array(self.parents)
        parents[parents == TOP] = len(parents)
        while len(rows := np.flatnonzero(parents[pairs[:, 0]] != parents[pairs[:, 1]])):
            lower = parents[pairs[rows]].argmin(axis=1)
            pairs[rows, lower] = parents[pairs[rows, lower]]
        return indices, pairs

    def _nest(self) -> list[list[int]]:
        """For each level, each cluster's group. One that holds all stops is TOP."""
        inner = np.arange(len(self.stops)) + self.has_depot  # each stop's largest group so far
        group_of = []
        for level in reversed(self._instance.levels):
            clusters, count = level.clusters[self.stops], len(level.labels)
            children, firsts = np.unique(inner, return_index=True)
            owners = clusters[firsts]
            groups = np.full(count, TOP)
            if count > 1:
                forks = np.bincount(owners, minlength=count) > 1
                groups[owners] = children
                groups[forks] = len(self.parents) + np.arange(forks.sum())
                self.parents += [TOP] * int(forks.sum())
                for child, owner in zip(children.tolist(), owners.tolist(), strict=True):
                    self.parents[child] = int(groups[owner]) if forks[owner] else TOP
                inner = groups[clusters]
            group_of.append(groups.tolist())
        return group_of[::-1]

    def _ways(self, condition: Condition) -> Iterator[Link | bool]:
        a, b = condition.places[0], condition.places[-1]
        start, end = (Place(STOP, -1 if stop is None else stop) for stop in self._depots())
        match condition.relation:
            case "first":
                yield a == start if a in (start, end) else self._then(_DEPOT_NODE, self._group(a))
            case "last":
                yield a == end if a in (start, end) else self._then(self._group(a), _DEPOT_NODE)
            case "before" if {a, b} & {start, end}:
                yield a == start or (b == end != start)
            case "before":
                yield self._before(self._group(a), self._group(b))
            case _:
                for one, other in [(a, b), (b, a)][: 1 + (condition.relation == "beside")]:
                    if (one == end != start) or (other == start != end):
                        yield False
                    elif (one, other) == (start, end):
                        yield len(self.stops) == 0
                    else:
                        leaving = _DEPOT_NODE if one == start else self._group(one)
                        yield self._then(leaving, _DEPOT_NODE if other == end else self._group(other))

    def _depots(self) -> tuple[int | None, int | None]:
        instance = self._instance
        return instance.start, instance.end if instance.open else instance.start

    def _group(self, place: Place) -> int:
        if place.level == STOP:
            return int(self.nodes_of(np.array(place.number)))
        return self._group_of[place.level][place.number]

    def _then(self, a: int, b: int) -> Link | bool:
        return TOP in (a, b) or Link("then", a, b)

    def _before(self, a: int, b: int) -> Link:
        pairs = zip(self.lineage(a), self.lineage(b), strict=False)
        return Link("before", *next(pair for pair in pairs if pair[0] != pair[1]))
