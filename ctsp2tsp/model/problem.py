"""What an `Instance` holds, and what follows from that: stops, clusters, costs and the route's shape."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.arrays import Cost, Floats, Ints, Numbers
from ctsp2tsp.model.costs import Costs, PointCosts
from ctsp2tsp.model.ids import IdIndex, StopId
from ctsp2tsp.model.nesting import (
    Level,
    Path,
    outer_level,
)
from ctsp2tsp.model.rules import Rule
from ctsp2tsp.model.rules.bulk import PlainBefores, plain_befores
from ctsp2tsp.model.streets import Streets
from ctsp2tsp.model.times.clock import Clock
from ctsp2tsp.model.times.stated import Times


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Problem:
    ids: Sequence[StopId]
    clusters: Ints  # each stop's index into `labels`, or DEPOT
    labels: tuple[str, ...]  # most urgent first when `relax` is set
    costs: Costs
    name: str = "instance"
    positions: Floats | None = None  # where to draw each stop; from `costs` when those are points
    geographic: bool = False  # `positions` are (longitude, latitude)
    start: int | None = None
    end: int | None = None
    open: bool = False  # the route does not return to its first stop
    relax: int | None = None  # d of the priority rule; None when clusters come in any order
    columns: Mapping[str, Sequence[Any]] = field(default_factory=dict)  # the user's own table, by heading
    id_heading: str | None = None  # the one of `columns` that holds the ids
    warnings: tuple[str, ...] = ()
    paths: tuple[Path, ...] = ()  # of each of `labels`, when clusters are nested
    level_names: tuple[str, ...] = ()  # outermost first, if the levels have names
    rules: tuple[Rule, ...] = ()
    unit: Literal["metres", "seconds"] | None = None  # of the costs, if it is known
    frame: Any = None  # the user's data frame, if they gave one, with a row for each stop
    depot_paths: Mapping[int, Path] = field(
        default_factory=dict
    )  # the cluster that each depot was taken from
    streets: Streets | None = None  # when the costs come from a map
    durations: Costs | None = None  # the legs in seconds, when the costs are a router's distances
    times: Times = field(default_factory=Times)  # as stated; they count once `with_times` has set the clock
    clock: Clock | None = None
    split_price: Cost | None = None  # for each run of a cluster beyond its first; None if there may be none

    def __post_init__(self) -> None:
        if len(self.costs) == 0:
            raise InputError("an instance needs at least one stop")
        for what, values in (("ids", self.ids), ("cluster labels", self.clusters)):
            if len(values) != len(self.costs):
                raise InputError(f"there are {len(self.costs):,} stops but {len(values):,} {what}")
        if self.positions is None and isinstance(self.costs, PointCosts):
            object.__setattr__(self, "positions", self.costs.map_positions())
            object.__setattr__(self, "geographic", self.costs.geographic)
        if isinstance(self.costs, PointCosts) and self.costs.metric == "GREAT_CIRCLE":
            object.__setattr__(self, "unit", "metres")

    @property
    def n(self) -> int:
        """The number of stops, depots included."""
        return len(self.ids)

    @property
    def m(self) -> int:
        """The number of innermost clusters. A depot is in none."""
        return len(self.labels)

    @cached_property
    def levels(self) -> tuple[Level, ...]:
        """Outermost first. The last one holds `clusters` and `labels`."""
        paths = self.paths or tuple((label,) for label in self.labels)
        depth = len(paths[0]) if paths else 1
        names = self.level_names[-depth:] or [*(f"level{k}" for k in range(1, depth)), "cluster"]
        outer = (outer_level(names[k], self.clusters, paths, k + 1) for k in range(depth - 1))
        return *outer, Level(names[-1], self.clusters, self.labels, paths)

    @property
    def has_beginning(self) -> bool:
        """False for a round trip without a depot, which may be read from any stop."""
        return self.start is not None or self.open

    @property
    def strictly_ordered(self) -> bool:
        """Whether the clusters must come one after another in the order of `labels`."""
        return self.relax == 0 and self.m > 1

    @property
    def partly_relaxed(self) -> bool:
        """Whether the priority rule binds but lets classes mix, so that no reduction to the TSP applies."""
        return self.relax is not None and 0 < self.relax < self.m - 1

    @property
    def has_priority_route(self) -> bool:
        """Whether there are priorities, and a place from which they count."""
        return self.relax is not None and self.has_beginning

    @cached_property
    def has_windows(self) -> bool:
        """Whether the clock tells routes apart: one can be late, and that is not free."""
        return self.clock is not None and self.clock.has_windows and self.clock.late_price != 0

    @property
    def has_hard_windows(self) -> bool:
        """Whether a route that is late is not valid."""
        return self.has_windows and not self.pays_lateness

    @property
    def pays_lateness(self) -> bool:
        """Whether a route may be late, at a price."""
        return self.clock is not None and self.has_windows and self.clock.late_price is not None

    @property
    def has_whole_objective(self) -> bool:
        """Whether every route's cost and prices are sure to sum to a whole number."""
        prices = [self.split_price, *(rule.price for rule in self.rules)]
        return (
            self.costs.integral and not self.pays_lateness and all(isinstance(p, int | None) for p in prices)
        )

    @cached_property
    def plain_befores(self) -> PlainBefores:
        """The rules that are one `before` each. A solve checks its routes against them many times."""
        return plain_befores(self.rules)

    @cached_property
    def index_by_id(self) -> IdIndex:
        return IdIndex(zip(map(str, self.ids), range(self.n), strict=True))

    def route_of(self, tour: Iterable[StopId]) -> Ints:
        """The index of each id in `tour`, or -1 where there is no such stop."""
        indices = map(self.index_by_id.find, map(str, tour))
        return np.array([-1 if index is None else index for index in indices], dtype=np.int64)

    def tour_of(self, route: Ints) -> list[StopId]:
        return [self.ids[index] for index in route.tolist()]

    def legs(self, route: Ints) -> Numbers:
        """The cost of leaving each stop of `route`. An open route has one leg fewer than stops."""
        if self.open:
            return self.costs.between(route[:-1], route[1:])
        return self.costs.between(route, np.roll(route, -1))

    def travel_times(self, origins: Ints, destinations: Ints) -> Floats:
        """How long the legs between stop indices take on the clock. They broadcast."""
        return self._timed_by.between(origins, destinations) * float(self.clock.pace if self.clock else 1)

    @property
    def _timed_by(self) -> Costs:
        return self.durations if self.clock and self.clock.by_durations and self.durations else self.costs

    def with_costs(self, costs: Costs) -> Self:
        """Other costs for a search to go by. The legs take as long as before."""
        if self.clock is None:
            return replace(self, costs=costs)
        return replace(
            self, costs=costs, durations=self._timed_by, clock=self.clock._replace(by_durations=True)
        )
