"""A planner's table of stops as an instance."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.tables.columns import Columns
from ctsp2tsp.formats.tables.frames import frame_rows
from ctsp2tsp.formats.tables.grid import Unsaved
from ctsp2tsp.formats.tables.grouping import grouped
from ctsp2tsp.formats.tables.headings import distinct
from ctsp2tsp.formats.tables.ids import read_ids, returned_to
from ctsp2tsp.formats.tables.points import Places, read_points
from ctsp2tsp.formats.tables.times import stated_times
from ctsp2tsp.model.costs import Costs, MatrixCosts
from ctsp2tsp.model.instance import Instance, StopId
from ctsp2tsp.model.limits import MAX_STOPS

# From the stops' ids and places to those stops as one cluster, with the costs of `--matrix`.
MatrixReader: TypeAlias = Callable[[Sequence[StopId], Places], Instance]


def table_instance(table: Columns, name: str, matrix: MatrixReader | None) -> Instance:
    """Without a matrix, the costs come from the coordinates."""
    if len(table.sheet.rows) > MAX_STOPS:
        raise table.sheet.error(f"{len(table.sheet.rows):,} stops are over the limit of {MAX_STOPS:,}")
    depot = returned_to(table)
    times = stated_times(table, depot)
    if depot is not None:
        table = table.part(range(len(table.sheet.rows) - 1), table.sheet.warnings)
        matrix = partial(_without_return, matrix) if matrix else None
    sheet = table.sheet
    costs, places = read_points(table, required=matrix is None)
    ids, id_column = read_ids(table)
    if matrix:
        instance = matrix(ids, places)
    else:
        assert costs is not None
        instance = one_cluster(ids, costs)
    if costs is not None:
        instance = replace(instance, positions=places.coordinates, geographic=places.geographic)
    instance = grouped(instance, table)
    headings = distinct(sheet.grid.unguarded(sheet.headings))
    columns = [_carried(table, column) for column in range(len(headings))]
    return replace(
        instance,
        name=name,
        times=times,
        frame=None
        if sheet.grid.frame is None
        else frame_rows(sheet.grid.frame, [row - 1 for row in sheet.rows]),
        columns=dict(zip(headings, columns, strict=True)),
        id_heading=None if id_column is None else headings[id_column],
        warnings=(*sheet.warnings, *instance.warnings),
    )


def one_cluster(ids: Sequence[StopId], costs: Costs) -> Instance:
    return Instance(ids=ids, clusters=np.zeros(len(ids), np.int64), labels=("1",), costs=costs)


def chosen_stops(whole: Instance, stops: Sequence[int], ids: Sequence[StopId]) -> Instance:
    """Some stops of what a `MatrixReader` gave."""
    indices = np.array(stops)
    pairs = indices[:, None], indices[None, :]
    return replace(
        whole,
        ids=ids,
        clusters=whole.clusters[indices],
        costs=MatrixCosts(whole.costs.between(*pairs)),
        durations=whole.durations and MatrixCosts(whole.durations.between(*pairs)),
    )


def _without_return(matrix: MatrixReader, ids: Sequence[StopId], places: Places) -> Instance:
    """A matrix without labels may have been made from all the rows, the return among them."""
    try:
        return matrix(ids, places)
    except InputError as error:
        try:
            whole = matrix([*ids, "the return"], places.of([*range(len(ids)), 0]))
        except InputError:
            raise error from None
    return chosen_stops(whole, range(len(ids)), ids)


def _carried(table: Columns, column: int) -> Sequence[Any]:
    """A column as it goes into the route."""
    sheet = table.sheet
    cells = sheet.columns[column]
    if sheet.grid.has_unsaved and any(isinstance(cell, Unsaved) for cell in cells):
        table.warn(f"the formulas under {sheet.headings[column]!r} have no saved values, and are left empty")
        return [None if isinstance(cell, Unsaved) else cell for cell in cells]
    return sheet.grid.unguarded(cells)
