"""What every adapter takes and returns.

An adapter is a module whose `ADAPTER` is an `Adapter`.
"""

import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, Literal, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from ctsp2tsp_adapters.routing import Ints as Ints
from ctsp2tsp_adapters.routing import Routing

StopReason: TypeAlias = Literal["finished", "target", "time_limit", "interrupted"]

Settings = TypeVar("Settings")

_FINE_EDGE = 2**31 - 1
_BLOCK_ENTRIES = 250_000


class AdapterError(Exception):
    """The solver is missing, crashed, hung or wrote garbage. The message has the cause and its log."""


class UnsuitableError(Exception):
    """The solver, as it is set, cannot take this problem. The message says what to do instead."""


class Geometry(NamedTuple):
    """Points from which a solver can compute `Tsp.base_cost` for itself."""

    # A TSPLIB EDGE_WEIGHT_TYPE, or SPHERE: the points are 3-D unit vectors, and an edge costs
    # floor(radius × the angle between them + 0.5).
    metric: str
    points: NDArray[np.float64]
    radius: float = 0.0
    free_stop: int | None = None  # a stop at cost 0 from every other, wherever its point lies


class Tsp(NamedTuple):
    """A closed tour through stops 0..n-1, n ≥ 4. An edge costs its base cost plus any penalty."""

    base_cost: Callable[[Ints, Ints], Ints]  # between stop indices, which broadcast; never negative
    clusters: Ints  # numbered 0..m-1, none empty
    penalty: int  # M, added to each edge between clusters
    ring: bool = False  # clusters must follow their numbers: edges between non-neighbours (mod m) add 2M
    symmetric: bool = True  # False only for a solver that takes asymmetric costs
    geometry: Geometry | None = None
    positions: NDArray[np.float64] | None = None  # where the first stops lie on a map, if that is known
    # Further levels of clusters, outermost first, each coarser than the next and with two clusters or more.
    # An edge adds M for each level that it crosses. A ring has none.
    outer: tuple[Ints, ...] = ()

    @property
    def n(self) -> int:
        return len(self.clusters)

    @property
    def m(self) -> int:
        return int(self.clusters.max()) + 1

    @property
    def crossings(self) -> int:
        """How many times a valid tour pays M."""
        return sum(int(level.max()) + 1 for level in (*self.outer, self.clusters) if level.any())

    @property
    def tour_penalty(self) -> int:
        """What the penalty adds to every valid tour."""
        return self.crossings * self.penalty

    def cost(self, origins: Ints, destinations: Ints) -> Ints:
        """Edge costs with the penalty."""
        apart = np.abs(self.clusters[origins] - self.clusters[destinations])
        shares = (apart > 0).astype(np.int64)
        if self.ring:
            shares += (apart > 1) & (apart < self.m - 1)
        for level in self.outer:
            shares += level[origins] != level[destinations]
        costs: Ints = self.base_cost(origins, destinations) + self.penalty * shares
        return costs

    def length(self, order: Ints) -> int:
        """The cost of a closed tour, with the penalty."""
        return int(sum(self.cost(order, np.roll(order, -1)).tolist()))

    def row_blocks(self, *, penalised: bool = True) -> Iterator[Ints]:
        """The cost matrix, a few rows at a time."""
        stops = np.arange(self.n)
        cost = self.cost if penalised else self.base_cost
        step = max(1, _BLOCK_ENTRIES // self.n)
        for first in range(0, self.n, step):
            yield cost(stops[first : first + step, None], stops[None, :])

    def matrix(self, *, penalised: bool = True) -> Ints:
        return np.concatenate(list(self.row_blocks(penalised=penalised)))


@dataclass(frozen=True)
class Job:
    """How to run. Every cost here and in `Outcome` includes the penalty, or the prices paid."""

    seed: int = 1  # 0..2**31-1
    deadline: float | None = None  # on time.monotonic()
    threads: int = 1
    target: int | None = None  # stop at a tour this short
    initial: Ints | None = None  # a valid tour to start from
    keep_files: Path | None = None  # a folder that receives the solver's input, parameters and log
    on_log: Callable[[str], None] | None = None  # each line that the solver prints
    on_improvement: Callable[[int], None] | None = None  # the cost of each new best tour
    interrupt: threading.Event = field(default_factory=threading.Event)  # set on Ctrl-C and SIGTERM
    use_spare_time: bool = True  # False: do the work of a run without a deadline, which then only cuts in
    # Only for a form that `overlaps_search`: runs our search, and gives a tour to go on from.
    search: Callable[[], Ints] | None = None

    def seconds_left(self) -> float | None:
        return None if self.deadline is None else max(0.0, self.deadline - time.monotonic())


class Outcome(NamedTuple):
    order: Ints | None  # a permutation of the stops; None only when stopped before the first tour
    stop_reason: StopReason = "finished"
    proven: bool = False  # no valid tour is shorter
    lower_bound: int | None = None  # no valid tour is shorter than this
    notes: tuple[str, ...] = ()  # warnings for the user
    failure: str | None = None  # how the solver died; `order` is then the best tour that it had made known


class Needs(NamedTuple):
    """What a problem asks of a solver."""

    stops: int
    clusters: int
    levels: int = 1
    relations: frozenset[str] = frozenset()  # the kinds of rule: before, then, beside, first, last
    asymmetric: bool = False
    ordered: bool = False  # the clusters come in a prescribed order
    priorities: bool = False  # there are priorities, and a place from which they count
    mixing: int | None = None  # d of a priority rule that binds but lets classes mix, which no TSP can state
    windows: bool = False  # a stop can be reached too late, so the `Routing` has a `timing`
    late_price: bool = False  # lateness is paid for, and not forbidden


class TspForm(NamedTuple):
    """The solver wants the TSP with +M."""

    run: Callable[[Tsp, Job], Outcome]
    max_edge: Callable[[int], int]  # for n stops: the largest edge, penalty included, that it is safe with
    fine_edge: int = _FINE_EDGE  # real-valued costs are scaled until the largest edge is about this
    asymmetric: bool = False  # it takes asymmetric costs without doubling the stops
    overlaps_search: bool = False  # it has work to do while `Job.search` finds a better tour


class RankedForm(NamedTuple):
    """The solver wants the priority rule itself: a matrix, each stop's rank, and d. Stop 0 has rank -1."""

    run: Callable[[Ints, Ints, int, Job], Outcome]
    max_edge: Callable[[int], int]
    fine_edge: int = _FINE_EDGE


class RoutingForm(NamedTuple):
    """The solver wants directions, levels, rules and priorities as they are.

    If it knows no tour that keeps the hard clauses it returns the nearest, or none.
    """

    run: Callable[[Routing, Job], Outcome]
    max_edge: Callable[[int], int]  # also bounds the sum of all prices
    fine_edge: int = _FINE_EDGE
    overlaps_search: bool = False


Form: TypeAlias = TspForm | RankedForm | RoutingForm


class Adapter(NamedTuple, Generic[Settings]):
    # A frozen dataclass of the `--param` keys: int, float, bool or str fields (or `| None`) with defaults.
    # It raises ValueError on a bad value. A field `extra: dict[str, str]` collects keys that have no field.
    settings: type[Settings]
    version: Callable[[], str | None]  # None when the solver is not installed; imports nothing heavy
    form: Callable[[Needs, Settings], Form]  # may raise UnsuitableError
