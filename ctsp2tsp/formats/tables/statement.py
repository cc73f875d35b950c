"""The member of our GeoJSON that states the problem, so that a route reads back as the one it solves."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import count, pairwise, takewhile
from typing import Any

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.options import ReadOptions
from ctsp2tsp.formats.source import Source
from ctsp2tsp.formats.tables.finding import FoundTable
from ctsp2tsp.formats.tables.geojson import MEMBER
from ctsp2tsp.formats.tables.grid import cell_text
from ctsp2tsp.formats.tables.headings import (
    AXES,
    NO_COLUMN,
    TIMES,
    candidates,
    level_name,
    named_columns,
    outer_role,
    plain,
)
from ctsp2tsp.formats.tables.numerals import are_numbers
from ctsp2tsp.formats.tables.sheet import Sheet
from ctsp2tsp.formats.tables.stated_clock import state_clock, with_stated_clock
from ctsp2tsp.formats.tables.stops import MatrixReader, table_instance
from ctsp2tsp.model.arrays import Ints
from ctsp2tsp.model.costs import PointCosts
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.nesting import DEPOT, Level
from ctsp2tsp.model.rules import Place
from ctsp2tsp.model.rules.names import Names
from ctsp2tsp.text import clean_label

_VERSION = 2  # a problem without a clock or a split price is stated in version 1, for older releases
_KINDS: dict[str, Any] = {
    "version": int,
    "planar": bool,
    "metric": str,
    "columns": dict,
    "ids": list,
    "start": int | str,
    "end": int | str,
    "open": bool,
    "order": list,
    "relax": int,
    "rules": list,
    "split_price": int | float,
    "clock": dict,
}

Table = dict[str, list[Any]]  # columns by heading, in the order of the route


def state(instance: Instance, route: Ints, table: Table) -> tuple[dict[str, Any], Table]:
    """The member, and the table with any column that it lacks for the purpose."""
    table = dict(table)
    ids = instance.tour_of(route)
    texts = list(map(str, ids))
    columns = {
        "id": _heading(
            table, instance.id_heading or "id", ids, lambda cells: list(map(cell_text, cells)) == texts
        )
    }
    if (
        instance.m > 1
        or len(instance.levels) > 1
        or candidates(list(table), {}).keys() & {"cluster", "priority"}
    ):
        *outer, inner = (_level_heading(table, level, route, texts) for level in instance.levels)
        columns |= {outer_role(depth): heading for depth, heading in enumerate(outer)} | {"cluster": inner}
    if isinstance(instance.costs, PointCosts):
        columns |= _axis_headings(instance, instance.costs, route, table)
    clock = {}
    if instance.clock is not None:
        time_headings, clock["clock"] = state_clock(instance, route, table)
        columns |= time_headings
    member = {
        "version": _VERSION if clock or instance.split_price is not None else 1,
        "planar": not instance.geographic,
        "metric": instance.costs.metric,
        "columns": columns,
        **_route_of(instance),
        **clock,
        "ids": list(instance.ids),
    }
    return member, table


def _heading(table: Table, name: str, cells: list[Any], fits: Callable[[list[Any]], bool]) -> str:
    """Of a column that fits, by preference the one called `name`. If none does, `cells` are added."""
    for heading in sorted(table, key=lambda heading: level_name(heading) != name):
        if fits(table[heading]):
            return heading
    taken = set(map(plain, table))
    heading = next(new for k in count(1) if plain(new := name if k == 1 else f"{name}_{k}") not in taken)
    table[heading] = cells
    return heading


def _level_heading(table: Table, level: Level, route: Ints, ids: list[str]) -> str:
    labels = [None if k == DEPOT else level.paths[k][-1] for k in level.clusters[route].tolist()]

    def fits(cells: list[Any]) -> bool:
        return all(
            label is None or label == (clean_label(cell_text(cell)) or f"({stop})")
            for label, cell, stop in zip(labels, cells, ids, strict=True)
        )

    return _heading(table, level.name, labels, fits)


def _axis_headings(instance: Instance, costs: PointCosts, route: Ints, table: Table) -> dict[str, str]:
    """None are needed if the geometry gives the costs."""
    flat = costs.points[:, ::-1] if costs.geographic else costs.points
    assert instance.positions is not None
    if costs.geographic == instance.geographic and np.array_equal(flat, instance.positions):
        return {}
    headings = {}
    for role, values in zip(
        ("lat", "lon") if costs.geographic else "xyz", costs.points[route].T, strict=False
    ):
        numbers = values.tolist()
        headings[role] = _heading(table, role, numbers, partial(are_numbers, wanted=numbers))
    return headings


def _route_of(instance: Instance) -> dict[str, Any]:
    stated: dict[str, Any] = {
        role: instance.ids[depot]
        for role, depot in (("start", instance.start), ("end", instance.end))
        if depot is not None
    }
    rules = [(rule.text, rule.price) for rule in instance.rules]
    if instance.open and len(stated) < 2:  # two depots say so themselves
        stated["open"] = True
    if instance.split_price is not None:
        stated["split_price"] = instance.split_price
    if instance.has_priority_route:
        stated |= {"order": list(instance.labels), "relax": instance.relax}
    elif instance.strictly_ordered:  # a table's priorities need a beginning, but these rules do not
        names, depth = Names(instance.index_by_id, instance.levels), len(instance.levels) - 1
        spelled = [names.spelling(Place(depth, cluster)) for cluster in range(instance.m)]
        rules += [(f"{a} then {b}", None) for a, b in pairwise(spelled)]
    return stated | ({"rules": rules} if rules else {})


class Statement:
    """What a file of ours states. The user's own options come first."""

    def __init__(self, source: Source, options: ReadOptions, matrix: MatrixReader | None) -> None:
        self._source, self._matrix = source, matrix
        self._member = member = _checked(source)
        stated: dict[str, str] = member.get("columns", {})
        named = named_columns(options)
        self._same_clusters = "priority" not in named and (
            "cluster" not in named or _levels(named, plain) == _levels(stated, plain)
        )
        own_axes = bool(named.keys() & AXES)
        columns = {
            role: name for role, name in stated.items() if role == "id" or (role in AXES and not own_axes)
        }
        if "clock" in member:
            kept_times = ("service",) if "window" in named else TIMES
            columns |= {role: stated.get(role, NO_COLUMN) for role in kept_times}
        outer = options.outer_columns
        if self._same_clusters and "cluster" in stated:
            *around, columns["cluster"] = _levels(stated, str)
            outer = tuple(around)
        depots = tuple(str(member[role]) for role in ("start", "end") if role in member)
        self._same_depots = not depots or set(options.depots) <= set(depots)
        self._own_metric = options.metric is not None or own_axes
        if matrix:
            columns.pop("z", None)
        self._options = replace(
            options,
            columns=columns | dict(options.columns),
            outer_columns=outer,
            timed=options.timed or "clock" in member,
            depots=options.depots + depots * self._same_depots,
        )

    def read(self) -> Instance:
        found = FoundTable(self._source, self._options)
        found.sheet = found.sheet and self._in_first_order(found.sheet)
        table = found.columns(has_matrix=self._matrix is not None)
        return self._restored(table_instance(table, self._source.stem, self._matrix))

    def _in_first_order(self, sheet: Sheet) -> Sheet:
        """The features are in visiting order, but a matrix or a tour may go by the stops' first positions."""
        rank = {str(stop): position for position, stop in enumerate(self._member.get("ids", ()))}
        ids = sheet.texts(sheet.roles["id"][0]) if "id" in sheet.roles else []
        if not ids or not rank.keys() >= set(ids):
            return sheet
        return sheet.part(sorted(range(len(ids)), key=lambda record: rank[ids[record]]))

    def _restored(self, instance: Instance) -> Instance:
        member = self._member
        if list(map(str, member.get("ids", ()))) == list(instance.ids):
            instance = replace(instance, ids=member["ids"])  # numbers stay numbers
        metric = member.get("metric", instance.costs.metric)
        keys = ["start", "end", "open", "rules", *(("order", "relax") if self._same_clusters else ())]
        doubts = []
        if not self._same_depots:
            keys = []
            doubts.append("you give other depots, so the depots, order and rules that it states are left out")
        lacks_costs = metric == "EXPLICIT" and not self._matrix and not self._options.on_roads
        if lacks_costs:
            doubts.append(
                "it does not hold the costs of the --matrix or --roads that its route was found with"
                + ", so its clock is left out" * ("clock" in member)
            )
        warnings = (*instance.warnings, *(f"{self._source.name}: {doubt}" for doubt in doubts))
        instance = replace(instance, warnings=warnings)
        try:
            if metric != "EXPLICIT" and not self._own_metric and isinstance(instance.costs, PointCosts):
                instance = replace(instance, costs=PointCosts(metric, instance.costs.points), unit=None)
            instance = instance.with_route(
                **{key: member[key] for key in (*keys, "split_price") if key in member}
            )
        except InputError as error:
            raise self._source.error(f"{error} (as its member {MEMBER!r} states)") from error
        if "clock" not in member or lacks_costs:
            return instance
        return with_stated_clock(instance, member["clock"], self._options)


def is_stated(source: Source) -> bool:
    document = source.json()
    return isinstance(document, dict) and MEMBER in document and "features" in document


def _checked(source: Source) -> dict[str, Any]:
    member = source.json()[MEMBER]
    if not isinstance(member, dict) or member.get("version") not in range(1, _VERSION + 1):
        raise source.error(
            f"its member {MEMBER!r} is not of version 1 to {_VERSION}; it needs a newer ctsp2tsp"
        )
    for key, value in member.items():
        entries = (
            value.values() if key == "columns" and isinstance(value, dict) else value if key == "ids" else ()
        )
        if not isinstance(value, _KINDS.get(key, ())) or not all(
            isinstance(entry, int | str if key == "ids" else str) for entry in entries
        ):
            raise source.error(f"{key!r} in its member {MEMBER!r} is unknown or damaged")
    return member


def _levels(columns: Mapping[str, str], spelling: Callable[[str], str]) -> Sequence[str]:
    roles = [*takewhile(columns.__contains__, map(outer_role, count())), "cluster"]
    return [spelling(columns[role]) for role in roles if role in columns]
