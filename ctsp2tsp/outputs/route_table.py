"""The stops as a table in visiting order: the user's own columns, then sequence, costs and times."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from ctsp2tsp.formats.tables.headings import unused
from ctsp2tsp.model.arrays import Ints, Numbers
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.result import Schedule
from ctsp2tsp.outputs.broken import broken_at
from ctsp2tsp.outputs.schedule import schedule_columns
from ctsp2tsp.outputs.way import Way

Table: TypeAlias = dict[str, list[Any]]  # columns by heading

_SIGNIFICANT_DIGITS = 12  # drops the noise of summing floats


def stop_table(instance: Instance, stops: Ints) -> Table:
    """What is known about these stops. The ids are always among the columns."""
    columns: dict[str, Sequence[Any]] = dict(instance.columns or _own_columns(instance))
    if instance.id_heading is None:
        columns = {unused("id", columns): instance.ids, **columns}
    indices = stops.tolist()
    return {heading: [column[index] for index in indices] for heading, column in columns.items()}


def route_table(
    instance: Instance, route: Ints, way: Way, broken: Sequence[str], schedule: Schedule | None = None
) -> Table:
    """A stop's leg leads to the next stop, so the last running cost is the cost of the whole route."""
    legs = np.append(instance.legs(route), 0)[: len(route)]
    added: Table = {
        "sequence": list(range(1, len(route) + 1)),
        "leg_cost": _cells(instance, legs),
        "running_cost": _cells(instance, np.cumsum(legs)),
    }
    if schedule is not None and instance.clock is not None:
        added |= schedule_columns(instance, route, schedule)
    if instance.streets is not None:
        for heading, unit in (("leg_time_s", "seconds"), ("leg_distance_m", "metres")):
            added[heading] = added["leg_cost"] if unit == instance.unit else _figures(way, unit, len(route))
    if broken:
        notes = defaultdict(list)
        for words, stops in broken_at(instance, route, broken):
            for stop in stops:
                notes[stop].append(words)
        added["broken_rules"] = ["; ".join(notes.get(stop, ())) for stop in route.tolist()]
    table = stop_table(instance, route)
    return table | {unused(heading, table): column for heading, column in added.items()}


def _own_columns(instance: Instance) -> Table:
    place: Table = {}
    if instance.positions is not None:
        x, y = instance.positions.T.tolist()
        place = {"lat": y, "lon": x} if instance.geographic else {"x": x, "y": y}
    groups: Table = {}
    for level in instance.levels:
        labels = [*(path[-1] for path in level.paths), ""]  # a depot's cluster, -1, takes the last
        by_priority = instance.relax is not None and not instance.paths
        heading = unused("priority" if by_priority else level.name, ["id", *place, *groups])
        groups[heading] = [labels[cluster] for cluster in level.clusters.tolist()]
    return groups | place


def _figures(way: Way, unit: str, stops: int) -> list[float | None]:
    if not way.legs:
        return [None if stops > 1 else 0] * stops
    return [*(None if leg is None else getattr(leg, unit) for leg in way.legs), 0][:stops]


def _cells(instance: Instance, costs: Numbers) -> list[Any]:
    if costs.dtype == np.int64:
        return list(costs.tolist())
    if instance.costs.integral:
        return [None if np.isinf(cost) else int(cost) for cost in costs.tolist()]
    return [None if cost == np.inf else float(f"{cost:.{_SIGNIFICANT_DIGITS}g}") for cost in costs.tolist()]
