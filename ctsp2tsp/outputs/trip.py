"""A route as the files show it: its table, its stops and the streets between them."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import numpy as np

from ctsp2tsp.model.arrays import Floats
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.result import Result
from ctsp2tsp.outputs.route_table import Table, route_table
from ctsp2tsp.outputs.schedule import instants, schedule_totals
from ctsp2tsp.outputs.way import Way, find_way


@dataclass(frozen=True)
class Trip:
    """It holds no instance, and so no matrix. All of it is in visiting order."""

    name: str
    table: Table
    ids: list[str]
    clusters: list[str]  # empty for a depot
    points: Floats | None  # longitudes are within ±180
    geographic: bool
    open: bool
    cost: float
    way: Way
    arrivals: list[str]  # as people write them; empty without a clock
    instants: list[datetime]  # the arrivals and then the finish, in UTC; empty without clock times
    totals: dict[str, Any]  # of the schedule

    @property
    def totals_in_words(self) -> str:
        return "; ".join(f"{name}: {total}" for name, total in self.totals.items())

    @property
    def line(self) -> Floats:
        """Along the streets where they are known, and otherwise straight from stop to stop."""
        assert self.points is not None
        corners = self.points if self.open else np.concatenate([self.points, self.points[:1]])
        if not self.way.legs:
            return corners
        line = np.concatenate(
            [corners[k : k + 2] if leg is None else leg.line for k, leg in enumerate(self.way.legs)]
        )
        moves = np.append(True, (line[1:] != line[:-1]).any(axis=1))
        return line[moves] if moves.sum() > 1 else line[[0, 0]]


def credit_of(trips: Iterable[Trip]) -> str:
    """Whose maps the routes were found on."""
    return "; ".join(sorted({trip.way.credit for trip in trips if trip.way.credit}))


def plan_trip(name: str, instance: Instance, result: Result) -> Trip:
    route = instance.route_of(result.tour)
    way = find_way(instance, route)
    points = None if instance.positions is None else instance.positions[route]
    if points is not None and instance.geographic:
        points[:, 0] = np.where(abs(points[:, 0]) <= 180, points[:, 0], (points[:, 0] + 180) % 360 - 180)
    clock, schedule = instance.clock, result.schedule
    labels = [*instance.labels, ""]
    return Trip(
        name=name,
        table=route_table(instance, route, way, result.broken_rules, result.schedule),
        ids=list(map(str, result.tour)),
        clusters=[labels[cluster] for cluster in instance.clusters[route].tolist()],
        points=points,
        geographic=instance.geographic,
        open=instance.open,
        cost=result.cost,
        way=way,
        arrivals=list(map(clock.moment, schedule.arrival)) if clock and schedule else [],
        instants=instants(clock, schedule) if clock and schedule else [],
        totals=schedule_totals(clock, schedule) if clock and schedule else {},
    )
