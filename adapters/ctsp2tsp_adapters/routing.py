"""The problem for a solver that knows directions, levels and rules, and so needs no penalty."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ctsp2tsp_adapters.timing import Timing

Ints: TypeAlias = NDArray[np.int64]

TOP = -1  # the parent of a group that no cluster holds
_BLOCK_ENTRIES = 250_000


class Link(NamedTuple):
    """A statement about two groups that share no stop.

    then     the tour has an arc from a stop of `a` to a stop of `b`; either may be the depot
    before   counted from the depot, `a` comes before `b`; the two are siblings, and neither is the depot
    """

    kind: Literal["then", "before"]
    a: int
    b: int


class Clause(NamedTuple):
    links: tuple[Link, ...]  # it holds when one of these does; never empty
    price: int | None  # added to the length when it does not hold; None if it must


class Points(NamedTuple):
    """Costs that follow from coordinates, so that a solver can do without their table."""

    between: Callable[[Ints, Ints], Ints]  # the cost of each arc; the stops broadcast
    # As in `Geometry`. They give the costs, once multiplied by `factor`, except on the arcs of a depot.
    metric: str
    points: NDArray[np.float64]
    radius: float
    free_stop: int | None
    factor: float
    largest: int  # no distance between the points is more
    levels: tuple[Ints, ...]  # each stop's cluster, from 0, at each level that has several; outermost first


@dataclass(frozen=True)
class Routing:
    """A directed closed tour through stops 0..n-1, n ≥ 4, with every cluster in one run.

    A *group* is a stop, or a cluster, numbered from n up and after all that it holds. Each cluster directly
    holds two groups or more, and leaves out at least one stop other than the depot.
    """

    costs: Ints | Points  # never negative
    parents: Ints  # the cluster that directly holds each group, or TOP
    has_depot: bool  # stop 0, at the top, is both ends of the route; else there is no `before` and no rank
    clauses: tuple[Clause, ...] = ()
    # The priority rule, if it binds: no stop comes before one whose rank is more than `relax` lower.
    # Ranks run from 0 without gaps, the depot has -1, and there are then no clusters.
    ranks: Ints | None = None
    relax: int = 0
    timing: Timing | None = None  # the time windows, which need a depot

    @property
    def n(self) -> int:
        return len(self.costs.points if isinstance(self.costs, Points) else self.costs)

    @cached_property
    def matrix(self) -> Ints:
        return tabulated(self.costs.between, self.n) if isinstance(self.costs, Points) else self.costs

    @cached_property
    def members(self) -> list[list[int]]:
        """The stops of each group."""
        members = [[stop] for stop in range(self.n)] + [[] for _ in range(self.n, len(self.parents))]
        for group, parent in enumerate(self.parents.tolist()):
            if parent != TOP:
                members[parent] += members[group]
        return members

    def broken(self, order: Ints) -> list[Clause]:
        """The clauses that a tour with unbroken clusters breaks. It may begin at any stop."""
        if not self.clauses:
            return []
        place = np.argsort(np.roll(order, -int(order.argmin()))).tolist()
        following = dict(zip(order.tolist(), np.roll(order, -1).tolist(), strict=True))

        def holds(link: Link) -> bool:
            a, b = self.members[link.a], self.members[link.b]
            if link.kind == "before":
                return bool(place[a[0]] < place[b[0]])
            return not set(b).isdisjoint(following[stop] for stop in a)

        return [clause for clause in self.clauses if not any(map(holds, clause.links))]

    def length(self, order: Ints) -> int:
        """The arcs and the prices paid. A clause or a window that must hold adds nothing."""
        ends = order, np.roll(order, -1)
        arcs = int((self.costs.between(*ends) if isinstance(self.costs, Points) else self.costs[ends]).sum())
        prices = sum(clause.price or 0 for clause in self.broken(order))
        if self.timing and self.timing.late_price:
            prices += self.timing.late_price * self.timing.lateness(order)
        return arcs + prices


def tabulated(between: Callable[[Ints, Ints], Ints], n: int) -> Ints:
    """The table of all arcs, worked out a few rows at a time to save memory."""
    matrix, stops = np.empty((n, n), dtype=np.int64), np.arange(n)
    step = max(1, _BLOCK_ENTRIES // n)
    for first in range(0, n, step):
        matrix[first : first + step] = between(stops[first : first + step, None], stops)
    matrix[0, 0] = 0
    return matrix
