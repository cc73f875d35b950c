"""An instance as a CSV table: id, coordinates and cluster, then the user's other columns."""

import csv
import io
from collections.abc import Sequence
from typing import Any

from ctsp2tsp.atomic import StrPath
from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.tables.grid import cell_text
from ctsp2tsp.formats.tables.headings import candidates, distinct, level_heading, level_name
from ctsp2tsp.formats.tables.numerals import are_numbers
from ctsp2tsp.model.costs import PointCosts
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.text import clean_label, spreadsheet_text

_TRUE = ("EUCLIDEAN", "GREAT_CIRCLE")  # the metrics that a table has without options


def table_text(instance: Instance, path: StrPath) -> str:
    costs = instance.costs
    if not isinstance(costs, PointCosts) or costs.metric not in _TRUE or costs.points.shape[1] == 3:
        in_space = " in space" * (isinstance(costs, PointCosts) and costs.points.shape[1] == 3)
        reason = f"a table gets straight distances in the plane or on the globe, not {costs.metric}{in_space}"
        raise InputError(f"cannot write {path}: {reason}; write .gtsp")
    if instance.start is not None or instance.open or instance.relax is not None:
        raise InputError(f"cannot write {path}: a table cannot hold a depot or an order; write .gtsp")
    if instance.rules:
        raise InputError(f"cannot write {path}: a table cannot hold rules; write .gtsp")
    if instance.clock is not None or instance.split_price is not None:
        raise InputError(f"cannot write {path}: a table cannot hold a clock or a split price; write .gtsp")
    axes = ("lat", "lon") if costs.geographic else ("x", "y")
    own: dict[str, Sequence[Any]] = {
        "id": list(map(str, instance.ids)),
        **dict(zip(axes, costs.points.T.tolist(), strict=True)),
        **_level_columns(instance),
    }
    columns = [*own.items(), *_other_columns(instance, own)]
    headings = distinct([heading for heading, _ in columns])
    guarded = (
        [spreadsheet_text(cell) if isinstance(cell, str) else cell for cell in (heading, *column)]
        for heading, (_, column) in zip(headings, columns, strict=True)
    )
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(zip(*guarded, strict=True))
    return text.getvalue()


def _level_columns(instance: Instance) -> dict[str, Sequence[Any]]:
    levels = instance.levels
    return {
        level_heading(level.name, depth) if len(levels) > 1 else "cluster": [
            level.paths[cluster][-1] for cluster in level.clusters.tolist()
        ]
        for depth, level in enumerate(levels)
    }


def _other_columns(instance: Instance, own: dict[str, Sequence[Any]]) -> list[tuple[str, Sequence[Any]]]:
    """A column that would compete with ours on reading is renamed, or dropped if it says the same."""
    roles = candidates(list(instance.columns), {})
    role_of = {column: role for role, columns in roles.items() for column in columns}
    levels = {level_name(heading): labels for heading, labels in own.items()}
    others = []
    for column, (heading, cells) in enumerate(instance.columns.items()):
        role, name = role_of.get(column), level_name(heading)
        ours = levels.get(name) or own.get(role or "")
        if ours and _says_the_same(cells, ours):
            continue
        competes = role is not None and (role != "id" or heading.lower() == "id")
        others.append((f"original {name}" if competes else heading, cells))
    return others


def _says_the_same(cells: Sequence[Any], ours: Sequence[Any]) -> bool:
    if isinstance(ours[0], str):
        return [clean_label(cell_text(cell)) for cell in cells] == list(map(clean_label, ours))
    return are_numbers(cells, ours)
