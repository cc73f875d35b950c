"""What a table's stops are called."""

import unicodedata
from collections.abc import Sequence

from ctsp2tsp.formats.tables.columns import Columns
from ctsp2tsp.formats.tables.grid import cell_text
from ctsp2tsp.formats.tables.headings import AXES, NO_COLUMN, TIMES, is_called_id
from ctsp2tsp.formats.tables.points import is_same_place
from ctsp2tsp.formats.tables.sheet import Sheet
from ctsp2tsp.model.instance import StopId
from ctsp2tsp.text import clean_label, listing


def returned_to(table: Columns) -> int | None:
    """The first record or a depot's, if the last row only repeats it: the same id, place and cluster."""
    sheet = table.sheet
    if "id" not in table or len(sheet.rows) < 3:
        return None
    column = sheet.roles["id"][0]
    last = sheet.label(column, -1)
    is_depot = last in map(clean_label, table.options.depots)
    if not last or not (is_depot or last == sheet.label(column, 0)):
        return None
    first = next(record for record in range(len(sheet.rows)) if sheet.label(column, record) == last)
    if first == len(sheet.rows) - 1 or not is_same_place(sheet, first, -1):
        return None
    if not is_depot and not _is_same_stop(table, first):
        return None
    table.warn(f"{sheet.place(-1)} repeats {sheet.place(first)}, and is taken as the return to {last}")
    return first


def _is_same_stop(table: Columns, first: int) -> bool:
    """Two branches of one shop may happen to be first and last."""
    sheet = table.sheet
    is_known = (
        is_called_id(table.heading("id")) or "id" in table.options.columns or bool(sheet.roles.keys() & AXES)
    )
    labels = [columns[0] for role, columns in sheet.roles.items() if role not in AXES + TIMES]
    return is_known and all(sheet.label(column, -1) in ("", sheet.label(column, first)) for column in labels)


def read_ids(table: Columns) -> tuple[Sequence[StopId], int | None]:
    """The ids, and their column. A column of names that cannot serve gives way to the next, or to numbers."""
    sheet = table.sheet
    is_named = "id" in table.options.columns
    ids: Sequence[StopId] = sheet.numbers
    chosen = None
    passed_over: dict[str, list[str]] = {}  # the names, by their fault
    for column in sheet.roles.get("id", ()):
        texts = table.texts_at(column)
        if (fault := _fault(sheet, column, texts)) is None:
            ids, chosen = texts, column
            _warn_of_look_alikes(table, texts)
            break
        if not is_named and not any(texts):  # a GIS gives every new layer such a column
            continue
        if is_named or (not passed_over and is_called_id(sheet.headings[column])):
            advice = f"name another column with --id-column, or number the stops with --id-column {NO_COLUMN}"
            raise sheet.error(f"{fault[0]}; {advice}", fault[1])
        passed_over[f"in {sheet.place(fault[1])} {fault[0]}"] = texts
    for fault_text, names in list(passed_over.items())[:1]:
        instead = "numbered" if chosen is None else f"called by their {sheet.headings[chosen]}"
        reason = f"{fault_text}, so the stops are {instead}"
        _refuse_depots_by_name(table, names, ids, reason)
        table.warn(f"{reason}; see --id-column")
    if chosen is None:
        _refuse_depots_elsewhere(table)
    return ids, chosen


def _fault(sheet: Sheet, column: int, ids: list[str]) -> tuple[str, int] | None:
    """Why these cannot be ids, and at which record."""
    used, heading = set(ids), sheet.headings[column]
    if "" in used:
        return f"the {heading} is empty", ids.index("")
    if len(used) == len(ids):
        return None
    first_use: dict[str, int] = {}
    record = next(index for index, stop in enumerate(ids) if first_use.setdefault(stop, index) != index)
    word = "id" if is_called_id(heading) else heading
    return f"the {word} {ids[record]!r} repeats {sheet.place(first_use[ids[record]])}", record


def _refuse_depots_by_name(table: Columns, names: list[str], ids: Sequence[StopId], reason: str) -> None:
    for depot in table.options.depots:
        meant = [str(stop) for stop, name in zip(ids, names, strict=True) if name == depot]
        if meant and meant != [depot]:
            raise table.sheet.error(f"{reason}; in place of {depot} give {' or '.join(meant[:10])}")


def _refuse_depots_elsewhere(table: Columns) -> None:
    """A depot that is no number may be named in a column that was not taken for the ids."""
    sheet = table.sheet
    for depot in (depot for depot in table.options.depots if not depot.isdecimal()):
        for heading, cells in zip(sheet.headings, sheet.columns, strict=True):
            if depot in map(cell_text, cells):
                raise sheet.error(
                    f"the stops are numbered; to call one {depot}, give --id-column {heading!r}"
                )


def _warn_of_look_alikes(table: Columns, ids: list[str]) -> None:
    """Ids stay as they were typed, so that what names them elsewhere still matches."""
    joined = "|".join(ids)
    if joined.isprintable() and "  " not in joined and unicodedata.is_normalized("NFC", joined):
        return
    seen: dict[str, int] = {}
    places = table.sheet.place
    if alike := [
        f"{stop!a} ({places(record)}) and {ids[first]!a} ({places(first)})"
        for record, stop in enumerate(ids)
        if (first := seen.setdefault(clean_label(stop), record)) != record
    ]:
        table.warn(f"ids that only look the same are different stops: {listing(alike, 3)}")
