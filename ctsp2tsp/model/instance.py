"""The public face of a problem: the ways to make one, and to derive one from another."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.costs import Costs, MatrixCosts, PointCosts
from ctsp2tsp.model.distances import METRICS
from ctsp2tsp.model.ids import StopId as StopId
from ctsp2tsp.model.ids import distinct_ids
from ctsp2tsp.model.nesting import DEPOT as DEPOT
from ctsp2tsp.model.nesting import Path, distinct_labels, number_paths
from ctsp2tsp.model.nesting import number_labels as number_labels
from ctsp2tsp.model.problem import Problem
from ctsp2tsp.model.rules import RuleText
from ctsp2tsp.model.shaping import Shape, reshaped
from ctsp2tsp.model.times.keywords import restated
from ctsp2tsp.model.times.setting import Ground, set_clock
from ctsp2tsp.model.views import html_table
from ctsp2tsp.text import listing


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Instance(Problem):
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
        shaped = reshaped(self, Shape(start, end, open, order, relax, rules, split_price))
        return shaped if self.clock is None else shaped.with_times()  # the clock depends on the depots
