"""The problem as the user stated it: stops, clusters, costs and the shape of the route."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.arrays import Cost, Floats, Ints, Numbers
from ctsp2tsp.model.costs import Costs, MatrixCosts, PointCosts
from ctsp2tsp.model.distances import METRICS
from ctsp2tsp.model.ids import IdIndex, distinct_ids
from ctsp2tsp.model.ids import StopId as StopId
from ctsp2tsp.model.nesting import DEPOT as DEPOT
from ctsp2tsp.model.nesting import Level, Path, distinct_labels, number_paths, outer_level
from ctsp2tsp.model.nesting import number_labels as number_labels
from ctsp2tsp.model.prices import checked_price
from ctsp2tsp.model.rules import Place, Rule, RuleText
from ctsp2tsp.model.streets import Streets
from ctsp2tsp.model.times.clock import Clock
from ctsp2tsp.model.times.keywords import restated
from ctsp2tsp.model.times.setting import Ground, set_clock
from ctsp2tsp.model.times.stated import Times
from ctsp2tsp.model.views import html_table
from ctsp2tsp.text import listing


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Instance:
    """A clustered problem. Make one with `read`, `from_coordinates`, `from_matrix` or `from_tsplib95`.

    An instance never changes: its `with_` methods return a new one. Only the attributes below, with `n`
    and `m`, are public. Inside, a stop is its index in `ids`; a *route* is an array of such indices, and a
    *tour* is a list of ids.

    Attributes:
        name: The name of its file, or the one that it was given.
        ids: Each stop's id, in the order of the input.
        labels: The names of the innermost clusters.
        warnings: Whatever looked doubtful in the input.

    Examples:
        >>> ctsp2tsp.read("instances/deliveries.csv", start="DEPOT")
        Instance('deliveries', n=65, m=6)
    """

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

    def __repr__(self) -> str:
        return f"Instance({self.name!r}, n={self.n}, m={self.m})"

    def _repr_html_(self) -> str:
        start, end = (None if depot is None else self.ids[depot] for depot in (self.start, self.end))
        facts = {
            "stops": f"{self.n:,}: {listing(self.ids)}",
            "clusters": f"{self.m:,}: {listing(self.labels)}",
            "costs": self.unit or self.costs.metric,
            "start": start,
            "end": "anywhere" if self.open and end is None else end,
            "leaves": self.clock and self.clock.moment(self.clock.depart),
            "rules": listing([rule.text for rule in self.rules]),
            "warnings": listing(self.warnings),
        }
        return html_table(self.name, facts)

    @classmethod
    def from_coordinates(
        cls,
        xy: ArrayLike,
        clusters: Iterable[object] | None = None,
        *,
        within: Iterable[Iterable[object]] = (),
        ids: Iterable[StopId] | None = None,
        metric: str = "EUCLIDEAN",
        name: str = "instance",
    ) -> Self:
        """Make an instance from points.

        Args:
            xy: A row of coordinates for each stop.
            clusters: A label for each stop. Without it, all stops form one cluster.
            within: Such labels for each level of larger clusters, outermost first.
            ids: The stops' ids. By default the row numbers from 0, so `xy[result.tour]` is the route.
            metric: EUCLIDEAN, MANHATTAN or CHEBYSHEV; a TSPLIB name such as EUC_2D, which rounds as TSPLIB
                does; or GREAT_CIRCLE, for rows of latitude and longitude and costs in metres.
            name: What outputs call the instance.

        Examples:
            >>> corners = [[0, 0], [0, 3], [4, 3], [4, 0]]
            >>> instance = ctsp2tsp.Instance.from_coordinates(corners, ["west", "west", "east", "east"])
            >>> ctsp2tsp.solve(instance).cost == 14
            True
        """
        return cls._from_costs(PointCosts(metric.upper(), xy), clusters, ids, name, within)

    @classmethod
    def from_matrix(
        cls,
        costs: ArrayLike,
        clusters: Iterable[object] | None = None,
        *,
        within: Iterable[Iterable[object]] = (),
        ids: Iterable[StopId] | None = None,
        name: str = "instance",
    ) -> Self:
        """Make an instance from the cost of every leg.

        Args:
            costs: `costs[i][j]` is the cost from stop i to stop j. None, NaN or infinity forbids that leg.
            clusters: A label for each stop. Without it, all stops form one cluster.
            within: Such labels for each level of larger clusters, outermost first.
            ids: The stops' ids; by default the row numbers from 0.
            name: What outputs call the instance.

        Examples:
            >>> one_way = [[0, 1, None], [9, 0, 1], [1, 9, 0]]
            >>> instance = ctsp2tsp.Instance.from_matrix(one_way, ids=["a", "b", "c"])
            >>> ctsp2tsp.solve(instance.with_route(start="a")).tour
            ['a', 'b', 'c']
        """
        return cls._from_costs(MatrixCosts(costs), clusters, ids, name, within)

    @classmethod
    def from_tsplib95(cls, problem: Any, clusters: Iterable[object] | None = None) -> Self:
        """Make an instance from a TSP or ATSP that tsplib95 has loaded.

        Args:
            problem: What `tsplib95.load` or `tsplib95.parse` returned.
            clusters: A label for each of its nodes, in their order.

        Examples:
            >>> import tsplib95
            >>> nodes = {1: [0, 0], 2: [0, 3], 3: [4, 3], 4: [4, 0]}
            >>> problem = tsplib95.models.StandardProblem(edge_weight_type="EUC_2D", node_coords=nodes)
            >>> ctsp2tsp.solve(ctsp2tsp.Instance.from_tsplib95(problem, "aabb")).cost
            14
        """
        if problem.type and problem.type.split()[0] not in ("TSP", "ATSP"):
            raise InputError(f"a tsplib95 problem of TYPE {problem.type} is not supported")
        for section in ("fixed_edges", "edge_data"):
            if getattr(problem, section):
                raise InputError(f"{section.upper()}_SECTION changes the problem and is not supported")
        nodes = list(problem.get_nodes())
        costs: Costs
        if problem.edge_weight_type in METRICS:
            costs = PointCosts(problem.edge_weight_type, [problem.node_coords[node] for node in nodes])
        else:
            costs = MatrixCosts([[problem.get_weight(a, b) for b in nodes] for a in nodes])
        # tsplib95 numbers the stops of a matrix-only file from 0; TSPLIB counts from 1.
        ids = range(1, len(nodes) + 1) if nodes[:1] == [0] and not problem.node_coords else nodes
        return cls._from_costs(costs, clusters, ids, problem.name or "instance")

    @classmethod
    def _from_costs(
        cls,
        costs: Costs,
        clusters: Iterable[object] | None,
        ids: Iterable[StopId] | None,
        name: str,
        within: Iterable[Iterable[object]] = (),
    ) -> Self:
        levels = list(within)
        if any(isinstance(level, str) or not isinstance(level, Iterable) for level in levels):
            raise InputError(
                "`within` is a list of levels, each with a label for every stop: within=[regions]"
            )
        levels.append(["1"] * len(costs) if clusters is None else clusters)
        stop_ids = range(len(costs)) if ids is None else distinct_ids(ids)
        whole = cls(
            ids=stop_ids, clusters=np.zeros(len(costs), np.int64), labels=("1",), costs=costs, name=name
        )
        return whole.with_levels(levels)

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
    def has_whole_objective(self) -> bool:
        """Whether every route's cost and prices are sure to sum to a whole number."""
        prices = [self.split_price, *(rule.price for rule in self.rules)]
        pays_lateness = self.clock is not None and self.has_windows and self.clock.late_price is not None
        return self.costs.integral and not pays_lateness and all(isinstance(p, int | None) for p in prices)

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

    def with_times(
        self,
        *,
        depart: object = None,
        service: object = None,
        earliest: object = None,
        latest: object = None,
        speed: str | float | None = None,
        unit: str | None = None,
        late_price: float | None = None,
    ) -> Self:
        """The same problem with its clock running. What is left out is kept, or taken from the file.

        A time is a text such as "09:00" or "5 min", a value of `datetime`, or a plain number.

        Args:
            depart: When the route leaves its start. By default the start's earliest time, or 0.
            service: The time at each stop that has none of its own; or one for each stop, with None for
                none; or a dict by id.
            earliest: When service may begin: one time for all stops, one for each, or a dict by id.
            latest: When service must have begun, given in the same ways. The start's is for the return.
            speed: Turns distances into times, such as "30km/h".
            unit: What the costs are: s, min, h, m or km.
            late_price: What each minute late costs. Without it, windows must hold.

        Examples:
            >>> minutes = [[0, 10, 10], [10, 0, 10], [10, 10, 0]]
            >>> instance = ctsp2tsp.Instance.from_matrix(minutes, ids=["depot", "a", "b"])
            >>> instance = instance.with_route(start="depot")
            >>> ctsp2tsp.solve(instance.with_times(depart="8:00", latest={"b": "8:15"}, unit="min")).tour
            ['depot', 'b', 'a']
        """
        if isinstance(self.costs, MatrixCosts) and self.costs.matrix.min() < 0:
            raise InputError("the clock takes its travel times from the costs, so none may be negative")
        given = {"depart": depart, "service": service, "earliest": earliest, "latest": latest}
        given |= {"speed": speed, "unit": unit, "late_price": late_price}
        times = restated(self.times, self.index_by_id, self.n, given)
        ground = Ground(self.ids, self.start, self.end, self.open, self.unit, self.durations is not None)
        clock, outdated = set_clock(times, ground), self.clock.warnings if self.clock else ()
        warnings = (*(text for text in self.warnings if text not in outdated), *clock.warnings)
        return replace(self, times=times, clock=clock, warnings=warnings)

    def with_levels(self, columns: Sequence[Iterable[object]], names: Sequence[str] = ()) -> Self:
        """New clusters, from each stop's label at each level, outermost first. Depots stay outside them."""
        paths: tuple[Path, ...] = ()
        if len(columns) == 1:
            clusters, labels = number_labels(columns[0])
        else:
            clusters, paths = number_paths(columns, self.n)
            labels = distinct_labels(paths)
        grouped = replace(self, clusters=clusters, labels=labels, paths=paths, level_names=tuple(names))
        return grouped if self.start is None and self.end is None and not self.rules else grouped.with_route()

    def with_route(
        self,
        *,
        start: StopId | None = None,
        end: StopId | None = None,
        open: bool = False,
        order: Iterable[object] | None = None,
        relax: int | None = None,
        rules: Iterable[RuleText] | None = None,
        split_price: float | None = None,
    ) -> Self:
        """The same stops with depots, an open route, an order of clusters or rules. What is left out is kept.

        Args:
            start: The id of the stop where the route begins. It leaves its cluster.
            end: The id of the stop where the route ends instead of returning.
            open: Let the route end anywhere.
            order: The clusters' labels, in the order in which they must come.
            relax: Let a stop come before those that are up to this many classes more urgent.
            rules: Each is a text, or a pair of a text and the price of breaking it. They come on top of
                those that the instance has.
            split_price: Let a cluster be left and entered again, at this price for each further run.

        Examples:
            >>> square = ctsp2tsp.Instance.from_coordinates([[0, 0], [0, 3], [4, 3], [4, 0]], "aabb")
            >>> ctsp2tsp.solve(square.with_route(start=0, rules=["b before a"])).tour
            [0, 3, 2, 1]
        """
        first = self.start if start is None else self._depot("start", start, self.start)
        last = self.end if end is None else self._depot("end", end, self.end)
        if open and first is not None and last is not None:
            raise InputError("--open lets the route end anywhere, but --end fixes its last stop; give one")
        if last == first:
            last = None
        depots = [depot for depot in (first, last) if depot is not None]

        kept, chain = _occupied(self.clusters, depots), list[Path]()
        warnings = list[str]()
        if order is not None:
            from ctsp2tsp.model.ordering import read_order

            occupied = [_occupied(level.clusters, depots) for level in self.levels]
            depth, ordered, warnings = read_order(order, self.levels, occupied)
            if depth < len(self.levels) - 1:
                order, chain = None, [self.levels[depth].paths[cluster] for cluster in ordered]
            else:
                kept = ordered
        if relax and self.paths:
            raise InputError("--relax lets classes mix, so they cannot be nested; give one --cluster-column")
        if order is None and relax is not None and self.relax is None:
            if not chain:
                raise InputError("the priority rule needs --order, or a table with a priority column")
            relax = None
        if relax is None:
            relax = 0 if order is not None else self.relax
        is_open = open or self.open or last is not None
        if relax is not None and relax < 0:
            raise InputError(f"--relax must be 0 or more, not {relax}")
        if relax and first is None and not is_open:
            raise InputError("the priority rule needs to know where the round trip begins: give --start ID")

        price = self.split_price if split_price is None else checked_price("--split-price", split_price)
        if price is not None and relax is not None:
            raise InputError("--split-price is for clusters in any order; with priorities, give --relax")

        depot_paths = {
            depot: self.levels[-1].paths[self.clusters[depot]]
            for depot in depots
            if self.clusters[depot] != DEPOT
        }
        renumbered = np.full(self.m + 1, DEPOT)  # DEPOT indexes the spare last entry
        renumbered[kept] = np.arange(len(kept))
        clusters = renumbered[self.clusters]
        clusters[depots] = DEPOT
        paths = tuple(self.paths[cluster] for cluster in kept) if self.paths else ()
        labels = distinct_labels(paths) if paths else tuple(self.labels[cluster] for cluster in kept)
        shaped = replace(
            self,
            clusters=clusters,
            labels=labels,
            paths=paths,
            start=first,
            end=last,
            open=is_open,
            relax=relax,
            split_price=price,
            depot_paths={**self.depot_paths, **depot_paths},
            warnings=(*self.warnings, *warnings),
        )
        if self.clock is not None:
            shaped = shaped.with_times()  # the departure and the service depend on the depots
        return shaped._with_rules(rules, chain) if rules is not None or chain or self.rules else shaped

    def _with_rules(self, added: Iterable[RuleText] | None, chain: list[Path]) -> Self:
        """Read all rules again, as the clusters have new numbers. `chain` orders outer clusters."""
        from ctsp2tsp.model.rules.names import Names
        from ctsp2tsp.model.rules.reading import listed, read_rules

        names = Names(self.index_by_id, self.levels)
        texts: list[RuleText] = [(rule.text, rule.price) for rule in self.rules]
        if chain:
            depth = len(chain[0]) - 1
            number_of = {path: number for number, path in enumerate(self.levels[depth].paths)}
            spelled = [names.spelling(Place(depth, number_of[path])) for path in chain]
            texts += [f"{a} then {b}" for a, b in pairwise(spelled)]
        rules = read_rules(
            texts + listed(added), names, has_beginning=self.has_beginning, mixing=bool(self.relax)
        )
        known = set(rules[: len(self.rules)])  # a stored route's rule that is given again is not paid twice
        added_rules = (rule for rule in rules[len(self.rules) :] if rule not in known)
        return replace(self, rules=(*rules[: len(self.rules)], *added_rules))

    def _depot(self, role: str, stop: StopId, current: int | None) -> int:
        index = self.index_by_id.find(str(stop))
        if index is None:
            raise InputError(f"--{role} {stop}: no stop has this id; the ids are {listing(self.ids)}")
        if current not in (None, index):
            raise InputError(f"--{role} {stop}: the instance already has its {role} at {self.ids[current]}")
        return index


def _occupied(clusters: Ints, depots: list[int]) -> list[int]:
    """The clusters that hold more than depots."""
    return list(np.flatnonzero(np.bincount(np.delete(clusters, depots) + 1)[1:]).tolist())
