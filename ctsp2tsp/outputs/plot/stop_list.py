"""What the page's list says of each stop: the cells of the route table, and which of them a driver needs."""

import math
from typing import Any

import numpy as np

from ctsp2tsp.formats.tables.headings import AXES, address_heading, candidates, plain
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.outputs.plot.scene import Scene
from ctsp2tsp.outputs.route_table import Table, route_table, stop_table

_NAMES = (
    *("name", "stopname", "customer", "customername", "client", "recipient", "company", "title", "label"),
    *("kunde", "nom", "nombre", "nome", "naam"),
)


def stop_list(scene: Scene) -> dict[str, Any]:
    """The rows are the route's stops, and then those that it misses."""
    instance, route = scene.instance, scene.route
    unvisited = np.setdiff1d(np.arange(instance.n), route)
    others = stop_table(instance, unvisited)
    visited = route_table(instance, route, scene.way, scene.broken_rules) if len(route) else {}
    added = list(visited)[len(others) :]
    for heading in added:
        visited[heading] = _aligned(visited[heading])
    cells = {
        heading: [*visited.get(heading, []), *others.get(heading, [None] * len(unvisited))]
        for heading in visited or others
    }
    table = {
        heading: ["" if cell is None else str(cell) for cell in column] for heading, column in cells.items()
    }
    stops = [*route.tolist(), *unvisited.tolist()]
    return {
        "headings": list(table),
        "columns": list(table.values()),
        "rowStops": stops,
        "roles": _roles(instance, {heading: table[heading] for heading in others}, stops)
        | {"number": added[:1]},
        **_times(scene, stops),
    }


def _aligned(costs: list[Any]) -> list[Any]:
    """Real costs for people to read: all to the same decimal place, the largest to six digits."""
    reals = [abs(cost) for cost in costs if isinstance(cost, float)]
    if not any(reals):
        return costs
    places = max(0, 5 - math.floor(math.log10(max(reals))))
    while places and all(round(cost, places - 1) == cost for cost in reals):
        places -= 1
    return [None if cost is None else f"{cost:.{places}f}" for cost in costs]


def _roles(instance: Instance, own: Table, stops: list[int]) -> dict[str, list[str]]:
    """The headings of the id, the name and the address. The notes are what nothing else shows."""
    headings = list(own)
    id_heading = instance.id_heading or headings[0]
    others = [heading for heading in headings if heading != id_heading]
    name = [heading for word in _NAMES for heading in headings if plain(heading) == word][:1]
    address = [heading for heading in others if address_heading([heading])]
    usual = candidates(list(headings), {})
    times = [column.heading for column in instance.times.columns] if instance.clock else []
    shown = {*name, *address, *times, *(headings[column] for role in AXES for column in usual.get(role, ()))}
    notes = [
        each for each in others if each not in shown and not _is_zone_or_place(instance, own[each], stops)
    ]
    return {"id": [id_heading], "name": name, "address": address, "notes": notes}


def _is_zone_or_place(instance: Instance, cells: list[str], stops: list[int]) -> bool:
    """By the last stop that has a zone, since such columns may have any heading."""
    row = next((row for row in reversed(range(len(stops))) if instance.clusters[stops[row]] >= 0), 0)
    cell, stop = cells[row].strip(), stops[row]
    if cell in (
        level.paths[level.clusters[stop]][-1] for level in instance.levels if level.clusters[stop] >= 0
    ):
        return len(set(cells) - {""}) <= instance.m + 2
    try:
        return instance.positions is not None and float(cell.replace(",", ".")) in instance.positions[stop]
    except ValueError:
        return False


def _times(scene: Scene, stops: list[int]) -> dict[str, Any]:
    """For each row, and for the return of a round trip, as people write them."""
    instance, clock, schedule = scene.instance, scene.instance.clock, scene.schedule
    if clock is None:
        return {"times": None, "back": None}
    times = [{"window": clock.window(stop)} for stop in stops]
    if schedule is None:
        return {"times": times, "back": None}
    place = {stop: at for at, stop in enumerate(instance.route_of(schedule.stops).tolist())}
    for row, stop in zip(times, stops, strict=True):
        if (at := place.get(stop)) is not None:
            row["arrival"] = clock.moment(schedule.arrival[at])
            row["departure"] = clock.moment(schedule.departure[at])
            row["wait"] = clock.duration(schedule.wait[at]) if schedule.wait[at] else ""
            row["late"] = clock.duration(schedule.late[at]) if schedule.late[at] else ""
    late = clock.duration(schedule.late_return) if schedule.late_return else ""
    return {"times": times, "back": {"arrival": clock.moment(schedule.finish), "late": late}}
