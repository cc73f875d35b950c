"""The problem as the program takes it. adapters/exact/src/main.cpp describes the input."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ctsp2tsp_adapters.contract import Ints, Job, Tsp
from ctsp2tsp_adapters.lp.objective import ceiling, objective
from ctsp2tsp_adapters.lp.starts import routing_start, tsp_start
from ctsp2tsp_adapters.routing import TOP, Clause, Routing
from ctsp2tsp_adapters.timing import Timing

_BARRED = _HARD = -1
_NO_CEILING = 2**62
_MOST_ORDERED_STOPS = 1_000  # with more, ranks and windows are left out, which still gives a true bound


class Budget(NamedTuple):
    """A limit on the work, by a count in which a second is about 10⁹. A run with a limit uses one thread."""

    work: int = 0  # 0 for no limit
    gives_up: bool = False  # early, if the gap is not closing; else all the work goes to the bound


NO_LIMIT = Budget()


@dataclass(frozen=True)
class Statement:
    row_blocks: Callable[[], Iterator[Ints]]
    parents: Ints  # as in `Routing`
    start: Ints  # from stop 0; it may break hard clauses
    measure: Callable[[Ints], int]
    penalty: int = 0  # what `measure` adds to the costs of every tour
    directed: bool = False
    clauses: tuple[Clause, ...] = ()
    ceiling: int = _NO_CEILING
    ranks: Ints | None = None
    relax: int = 0
    timing: Timing | None = None

    @classmethod
    def of_tsp(cls, tsp: Tsp, initial: Ints | None) -> Self:
        """Its costs must be symmetric."""
        return cls(partial(_rows, tsp), _parents(tsp), tsp_start(tsp, initial), tsp.length, tsp.tour_penalty)

    @classmethod
    def of_routing(cls, routing: Routing, initial: Ints | None) -> Self:
        start, measure = routing_start(routing, initial), partial(objective, routing)
        rows = partial(iter, [routing.matrix])
        plain = cls(rows, routing.parents, start, measure, 0, True, routing.clauses, ceiling(routing))
        if routing.n > _MOST_ORDERED_STOPS:
            return plain
        timing = routing.timing if routing.timing and routing.timing.late_price != 0 else None
        return replace(plain, ranks=routing.ranks, relax=routing.relax, timing=timing)

    def chunks(self, job: Job, budget: Budget, on_tour: Callable[[Ints], None]) -> Iterator[bytes]:
        """The job's search runs once the program has the problem, and `on_tour` gets its tour too."""
        yield from self._problem(job, budget)
        yield _packed([job.search is not None])
        if job.search is not None:
            tour = job.search()
            tour = np.roll(tour, -int(tour.argmin()))
            on_tour(tour)
            yield _packed(tour)

    def _problem(self, job: Job, budget: Budget) -> Iterator[bytes]:
        spare_seconds = min(job.seconds_left() or 0, 1e9) if job.use_spare_time else 0
        words = [len(self.start), len(self.parents), len(self.clauses), self.directed, self.ceiling]
        words += [job.seed, job.threads, budget.work, budget.gives_up, int(1000 * spare_seconds)]
        words += [*self.parents.tolist(), *self.start.tolist()]
        for links, price in self.clauses:
            words += [_HARD if price is None else price, len(links)]
            words += [word for kind, a, b in links for word in (kind == "before", a, b)]
        yield _packed(words)
        yield from map(_packed, self.row_blocks())
        yield _packed([False] if self.ranks is None else [True, self.relax, *self.ranks])
        if self.timing is None:
            yield _packed([False])
        else:
            travel, earliest, latest, price = self.timing
            yield _packed([True, _HARD if price is None else price])
            yield from map(_packed, (earliest, latest, travel))


def _packed(numbers: ArrayLike) -> bytes:
    return np.asarray(numbers, dtype=np.int64).tobytes()


def _rows(tsp: Tsp) -> Iterator[Ints]:
    first = 0
    for rows in tsp.row_blocks(penalised=False):
        if tsp.ring:
            apart = np.abs(tsp.clusters[first : first + len(rows), None] - tsp.clusters)
            rows = np.where((apart > 1) & (apart < tsp.m - 1), _BARRED, rows)
        first += len(rows)
        yield rows


def _parents(tsp: Tsp) -> Ints:
    """The clusters that bind: each holds two groups or more, and leaves out two stops or more."""
    parents, largest = [TOP] * tsp.n, np.arange(tsp.n)  # each stop's largest group so far
    for level in (tsp.clusters, *reversed(tsp.outer)):
        for stops in np.split(np.argsort(level), np.cumsum(np.bincount(level))[:-1]):
            children = set(largest[stops].tolist())
            if len(children) > 1 and len(stops) < tsp.n - 1:
                largest[stops] = len(parents)
                for child in children:
                    parents[child] = len(parents)
                parents.append(TOP)
    return np.array(parents)
