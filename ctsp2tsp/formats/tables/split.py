"""One table as several routes: one for each value in a column."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.tables.columns import Columns
from ctsp2tsp.formats.tables.look_alikes import warn_of_look_alike_labels
from ctsp2tsp.formats.tables.points import Places, is_same_place, read_points
from ctsp2tsp.formats.tables.stops import MatrixReader, chosen_stops, table_instance
from ctsp2tsp.model.instance import Instance, StopId
from ctsp2tsp.text import clean_label, listing


def split(table: Columns, matrix: MatrixReader | None) -> dict[str, Callable[[], Instance]]:
    """By the role "each". A route is built when it is called for, so a bad row spoils only its own."""
    sheet, values = table.sheet, table.labels("each")
    routes: dict[str, list[int]] = {}
    for record, value in enumerate(values):
        routes.setdefault(value, []).append(record)
    shared = routes.pop("", [])
    names = table.texts_at(sheet.roles["id"][0]) if "id" in table else sheet.numbers
    depots = set(map(clean_label, table.options.depots))
    if unassigned := [
        f"{sheet.place(k)} ({names[k]})" for k in shared if clean_label(str(names[k])) not in depots
    ]:
        raise sheet.error(
            f"{table.heading('each')} is empty in {listing(unassigned)}; "
            "only the stop of --start or --end may belong to every route"
        )
    if not routes:
        raise sheet.error(f"{table.heading('each')} is empty in every row")
    warn_of_look_alike_labels(table, routes, "routes")
    common: dict[StopId, int] = {}  # a depot may stand both above and below the routes
    for record in shared:
        if not is_same_place(sheet, first := common.setdefault(names[record], record), record):
            raise sheet.error(f"the id {names[record]!r} repeats {sheet.place(first)}", record)
    costs = _SharedMatrix(table, names, matrix) if matrix else None

    def build(name: str) -> Instance:
        own = {names[record] for record in routes[name]}
        records = sorted([*routes[name], *(record for stop, record in common.items() if stop not in own)])
        part = table.part(records, list(sheet.warnings))
        return table_instance(part, name, partial(costs.of, records) if costs else None)

    return {name: partial(build, name) for name in routes}


class _SharedMatrix:
    """It has a row for each row of the table, or for each distinct id."""

    def __init__(self, table: Columns, ids: Sequence[StopId], matrix: MatrixReader) -> None:
        self._table, self._ids, self._matrix = table, ids, matrix

    def of(self, records: list[int], ids: Sequence[StopId], _: Places) -> Instance:
        if isinstance(self._whole, InputError):
            raise InputError(str(self._whole))
        whole, rows = self._whole
        stops = [rows[record] for record in records[: len(ids)]]  # without a last row that is the return
        return chosen_stops(whole, stops, ids)

    @cached_property
    def _whole(self) -> tuple[Instance, Sequence[int]] | InputError:
        """The costs, and each record's row in them."""
        try:
            return self._read()
        except InputError as error:
            return error

    def _read(self) -> tuple[Instance, Sequence[int]]:
        table, ids = self._table, self._ids
        places = read_points(table.part(range(len(ids)), []), required=False).places
        firsts: dict[StopId, int] = {}
        twins = [firsts.setdefault(stop, record) for record, stop in enumerate(ids)]
        if len(firsts) == len(ids):
            return self._matrix(ids, places), range(len(ids))
        moved = next((k for k, twin in enumerate(twins) if not is_same_place(table.sheet, k, twin)), None)
        try:
            if moved is not None:
                raise table.sheet.error(
                    f"the id {ids[moved]!r} is another place in {table.sheet.place(twins[moved])}, so "
                    "--matrix needs a row for each row of this table, and no labels",
                    moved,
                )
            kept = list(firsts.values())
            whole = self._matrix(list(firsts), places.of(kept))
            return whole, np.searchsorted(kept, twins).tolist()
        except InputError as error:
            try:
                return self._matrix(
                    [f"{stop} ({table.sheet.place(k)})" for k, stop in enumerate(ids)], places
                ), range(len(ids))
            except InputError:
                raise error from None
