"""The keywords of `Instance.with_times`, on top of the times that a file states."""

from collections.abc import Iterable, Mapping
from typing import Any

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.ids import IdIndex
from ctsp2tsp.model.times.stated import Column, Times


def restated(times: Times, index_by_id: IdIndex, stops: int, given: Mapping[str, Any]) -> Times:
    changes = {key: value for key, value in given.items() if value is not None}
    if "service" in changes and not _is_many(changes["service"]):
        changes["usual_service"] = changes.pop("service")
    for key in {"service", "earliest", "latest"} & changes.keys():
        changes[key] = _column(key, changes[key], index_by_id, stops)
    return times._replace(**changes)


def _is_many(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _column(key: str, given: Any, index_by_id: IdIndex, stops: int) -> Column:
    if not isinstance(given, Mapping):
        return Column(list(given) if _is_many(given) else [given] * stops, key)
    cells: list[object] = [None] * stops
    for stop, cell in given.items():
        index = index_by_id.find(str(stop))
        if index is None:
            raise InputError(f"{key}: no stop has the id {stop}")
        cells[index] = cell
    return Column(cells, key)
