"""The line `COMMENT : CTSP2TSP {...}`, which holds what GTSPLIB cannot say.

docs/instances.md lists its keys.
"""

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.tsplib.keywords import OUR_KEY, KeywordFile
from ctsp2tsp.model.costs import MatrixCosts
from ctsp2tsp.model.distances import METRICS
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.nesting import distinct_labels
from ctsp2tsp.model.times.stated import Times

_VERSION = 3
_SINCE_3 = {"clock", "durations", "split_price"}  # without them the file is of version 2, for older releases
_TYPES = {
    **dict.fromkeys(("version", "start", "end", "relax", "forbidden"), int),
    **dict.fromkeys(("open", "geographic"), bool),
    **dict.fromkeys(("ids", "labels", "levels", "paths", "rules", "durations"), list),
    "clock": dict,
    "split_price": float,
    **dict.fromkeys(("metric", "unit"), str),
}
_CHOICES = {"metric": tuple(METRICS), "unit": ("metres", "seconds")}
# Some readers look for `KEYWORD :` anywhere, even inside a comment.
_COLON_AFTER_KEYWORD = re.compile(r"(?<=[A-Z])( *):")


def comment(instance: Instance, first_label: int, costs: dict[str, Any], *, with_route: bool) -> str | None:
    """None when the plain file says it all. Its clusters are numbered from `first_label`."""
    extras = dict(costs)
    if with_route:
        depots = {"start": instance.start, "end": instance.end}
        extras |= {role: stop + 1 for role, stop in depots.items() if stop is not None}
        extras |= {"open": True} if instance.open and instance.end is None else {}
        extras |= {} if instance.relax is None else {"relax": instance.relax}
    if instance.unit:
        extras["unit"] = instance.unit
    if instance.geographic and instance.costs.metric == "EXPLICIT":
        extras["geographic"] = True
    if list(instance.ids) != list(range(1, instance.n + 1)):
        extras["ids"] = list(instance.ids)
    if instance.level_names:
        extras["levels"] = instance.level_names
    if instance.paths:
        extras["paths"] = instance.paths
    elif instance.labels != tuple(map(str, range(first_label, first_label + instance.m))):
        extras["labels"] = instance.labels
    if instance.rules:
        extras["rules"] = [(rule.text, rule.price) for rule in instance.rules]
    if instance.split_price is not None:
        extras["split_price"] = float(instance.split_price)
    if instance.clock is not None:
        extras["clock"] = instance.clock.to_dict()
        if instance.clock.by_durations:
            stops = np.arange(instance.n)
            seconds = instance.travel_times(stops[:, None], stops)
            extras["durations"] = [
                [None if leg == np.inf else leg for leg in row] for row in seconds.tolist()
            ]
    version = _VERSION if extras.keys() & _SINCE_3 else 2
    text = _COLON_AFTER_KEYWORD.sub(r"\1\\u003a", json.dumps({"version": version, **extras}))
    return f"{OUR_KEY} {text}" if extras else None


def read_extras(file: KeywordFile) -> dict[str, Any]:
    try:
        return _parsed(file.values[OUR_KEY]) if OUR_KEY in file.values else {}
    except (ValueError, RecursionError) as error:
        raise _unusable(file, error) from error


def applied(file: KeywordFile, extras: dict[str, Any], instance: Instance) -> Instance:
    if not extras:
        return instance
    try:
        relax = extras.get("relax")
        instance = instance.with_route(
            start=extras.get("start"),
            end=extras.get("end"),
            open=bool(extras.get("open")),
            order=None if relax is None else instance.labels,
            relax=relax,
            split_price=extras.get("split_price"),
        )
        instance = replace(
            _named(instance, extras),
            geographic=instance.geographic or extras.get("geographic", False),
            unit=extras.get("unit"),
        )
        if "rules" in extras:
            instance = instance.with_route(rules=map(tuple, extras["rules"]))
        return _with_clock(instance, extras) if "clock" in extras else instance
    except (ValueError, LookupError, TypeError) as error:
        raise _unusable(file, error) from error


def _with_clock(instance: Instance, extras: dict[str, Any]) -> Instance:
    durations = MatrixCosts(extras["durations"]) if "durations" in extras else None
    if durations is not None and len(durations) != instance.n:
        raise InputError("its durations do not match the stops")
    return replace(instance, times=Times.from_dict(extras["clock"]), durations=durations).with_times()


def _unusable(file: KeywordFile, error: Exception) -> InputError:
    return file.error(OUR_KEY, f"cannot use the {OUR_KEY} line: {error}")


def _named(instance: Instance, extras: dict[str, Any]) -> Instance:
    ids, names = extras.get("ids", instance.ids), tuple(map(str, extras.get("levels", ())))
    paths = tuple(tuple(path) for path in extras.get("paths", ()))
    labels = distinct_labels(paths) if paths else tuple(map(str, extras.get("labels", instance.labels)))
    if len(set(map(str, ids))) != instance.n or not len(set(labels)) == len(labels) == instance.m:
        raise InputError("its ids or labels do not match the stops and the sets")
    depths = set(map(len, paths))
    if paths and (len(depths) > 1 or len(names) not in (0, *depths) or instance.relax):
        raise InputError("its paths do not match its levels, or its priorities")
    return replace(instance, ids=ids, labels=labels, paths=paths, level_names=names)


def _parsed(text: str) -> dict[str, Any]:
    extras = json.loads(text)
    if not isinstance(extras, dict) or "version" not in extras:
        raise InputError("it has no version")
    if extras["version"] not in range(1, _VERSION + 1):
        raise InputError(f"it has version {extras['version']}, which needs a newer ctsp2tsp")
    for key, value in extras.items():
        if type(value) is not _TYPES.get(key) or not _is_allowed(key, value):
            raise InputError(f"{key!r} is unknown, or has the wrong type")
    return extras


def _is_allowed(key: str, value: Any) -> bool:
    if key in ("rules", "durations"):
        return all(isinstance(rule, list) for rule in value)
    if key == "paths":
        return all(isinstance(path, list) and set(map(type, path)) == {str} for path in value)
    if isinstance(value, list):
        return set(map(type, value)) <= {int, str}
    return value in _CHOICES.get(key, (value,))
