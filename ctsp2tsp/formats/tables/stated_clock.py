"""The clock in the member of our GeoJSON. The stops' times stay in the properties, where users edit them."""

import json
from dataclasses import replace
from typing import Any

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.options import ReadOptions
from ctsp2tsp.formats.tables.headings import TIMES, unused
from ctsp2tsp.model.arrays import Ints
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.times.stated import Column, Times

_OPTIONS = ("depart", "usual_service", "speed", "unit", "late_price")


def state_clock(
    instance: Instance, route: Ints, table: dict[str, list[Any]]
) -> tuple[dict[str, str], dict[str, Any]]:
    """The headings of the times by role, and the options. Times that `table` lacks are added to it."""
    assert instance.clock is not None
    exact, times = instance.clock.to_dict(), instance.times
    headings = {role: column.heading for role in TIMES if (column := getattr(times, role))}
    options = _as_json({key: getattr(times, key) for key in _OPTIONS})
    if options["depart"] is None and instance.streets is not None:
        options["depart"] = exact["depart"]
    if instance.columns.keys() >= set(headings.values()):
        cells: dict[str, Any] = {
            role: Column(_as_json(list(instance.columns[name])), name) for role, name in headings.items()
        }
        if _clock_of(instance, Times(**cells, **options)) == exact:
            return headings, {key: value for key, value in options.items() if value is not None}
    # The times came from Python, or JSON would change what their cells mean.
    numbers = Times.from_dict(exact)
    headings = {}
    for role in ("service", "earliest", "latest"):
        column = getattr(numbers, role)
        headings[role] = unused(column.heading, table)
        table[headings[role]] = [column.cells[stop] for stop in route.tolist()]
    return headings, {key: value for key in _OPTIONS if (value := getattr(numbers, key)) is not None}


def with_stated_clock(instance: Instance, stated: dict[str, Any], options: ReadOptions) -> Instance:
    """If the costs are still to come from a map, the clock is set after that, as `depart` shows."""
    if not stated.keys() <= set(_OPTIONS) or not all(
        isinstance(v, str | int | float) for v in stated.values()
    ):
        raise InputError(f"the clock that {instance.name} states is damaged")
    instance = replace(instance, times=instance.times._replace(**stated))
    return instance if options.on_roads else instance.with_times()


def _as_json(value: Any) -> Any:
    return json.loads(json.dumps(value, default=str))


def _clock_of(instance: Instance, times: Times) -> dict[str, Any] | None:
    try:
        clock = replace(instance, times=times).with_times().clock
    except InputError:
        return None
    return clock and clock.to_dict()
