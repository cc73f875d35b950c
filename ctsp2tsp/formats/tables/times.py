"""The columns of a table that hold times. Their cells are read only when the clock runs (`model/times`)."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from ctsp2tsp.formats.options import ReadOptions
from ctsp2tsp.formats.tables.columns import Columns
from ctsp2tsp.formats.tables.grid import cell_text
from ctsp2tsp.formats.tables.headings import AXES, TIMES, plain
from ctsp2tsp.formats.tables.sheet import Sheet
from ctsp2tsp.model.times.parsing import TimeError, read_duration, read_moment, read_window, unit_in
from ctsp2tsp.model.times.stated import Column, Times
from ctsp2tsp.text import listing

_WINDOW = "(?:(?:time|delivery|visit|service)?(?:window|slot)|tw)"
_OPENS, _CLOSES = "(?:start|begin|from|opens?|early|earliest|min)", "(?:end|to|until|closes?|late|latest|max)"
# For each role: the headings that can mean nothing else, and those that count only if the cells are times.
_HEADINGS = {
    "service": (
        "(?:planned)?(?:service|stop|dwell|visit|unload(?:ing)?|handling)(?:time|duration)|timeatstop"
        "|timeonsite|servicezeit|standzeit|tempsdeservice|tiempodeservicio",
        "service|duration|dwell|stay|dauer|durée|duración",
    ),
    "earliest": (
        f"earliest(?:time|arrival|start|delivery)?|readytime|notbefore|{_WINDOW}{_OPENS}(?:time)?|frühestens",
        "(?:time|delivery?|available|open)?(?:ready|opens?|opening|from|start|after)(?:time|at)?|von|ab|desde",
    ),
    "latest": (
        f"latest(?:time|arrival|start|delivery)?|duetime|notafter|{_WINDOW}{_CLOSES}(?:time)?|spätestens",
        "(?:time|delivery?|available|open)?(?:due(?:date)?|deadline|closes?|closing|to|until|end|before|by)"
        "(?:time|at)?|bis|hasta",
    ),
    "window": (
        "(?:time|delivery|service)?window|tw|(?:liefer)?zeitfenster",
        "(?:time|delivery)?slot|(?:opening|open|business|delivery)?hours|deliverytime|créneau|horario|tijdvak",
    ),
}
_ALSO_AS_NUMBERS = ("service", "duration", "ready", "due", "duedate", "deadline")
_UNIT = "(?:in)?(?:s|secs?|seconds|m|mins?|minutes|h|hrs?|hours|hhmm|utc)"
_OF_A_ROUTE = re.compile(r"(arrival|wait|departure|late|back|backlate)\d*")
_DECIMALS = re.compile(r"\d([.,])(\d\d?|\d{4,})\s*$")  # three digits could be thousands
_SAMPLE = 20


def with_time_roles(sheet: Sheet, options: ReadOptions) -> Sheet:
    """With roles for the times that the user did not name. They never decide which row has the headings."""
    named = sheet.roles.keys() & TIMES
    taken = {columns[0] for role, columns in sheet.roles.items() if role in (*AXES, "id", *TIMES)}
    free = [column for column in range(len(sheet.headings)) if column not in taken]
    wanted = [role for role in TIMES if role not in options.columns]
    if "window" in named or named >= {"earliest", "latest"}:
        wanted = [role for role in wanted if role == "service"]
    roles = dict(sheet.roles)
    for role in wanted:
        sure, possible = (
            [k for k in free if _is_called(names, sheet.headings[k])] for names in _HEADINGS[role]
        )
        found = [k for k in sure if _sample(sheet.columns[k])]
        found += [k for k in possible if k not in sure and _holds_times(sheet, k, role)]
        if found:
            roles[role] = found
            free = [k for k in free if k not in found]  # tw_min is the earliest time, not a window in minutes
    timed = replace(sheet, roles=roles)
    if options.timed:
        _warn_of_unused(timed, free)
    return timed


def stated_times(table: Columns, returned_to: int | None) -> Times:
    """If the last row is only the return to the record `returned_to`, its latest time is that depot's."""
    sheet, grid = table.sheet, table.sheet.grid
    rows = [row + grid.first_number for row in sheet.rows] if grid.unit == "row" else []
    columns: dict[str, Any] = {}
    for role in filter(table.__contains__, TIMES):
        column = table.column(role)
        cells = list(grid.unguarded(sheet.columns[column]))
        if returned_to is not None:
            last, first = cells.pop(), cell_text(cells[returned_to])
            if cell_text(last) and (role == "latest" or (role == "window" and not first)):
                cells[returned_to] = last
            elif role == "window" and cell_text(last) not in ("", first):
                table.warn(f"the window in {sheet.place(-1)} is left out; the return has that of the start")
        columns[role] = Column(cells, sheet.headings[column], grid.name, rows, _decimal_mark(table))
    return Times(**columns)


def _decimal_mark(table: Columns) -> str | None:
    """The coordinates may show whether 1.200 seconds are twenty minutes."""
    sheet = table.sheet
    cells = [cell for role in AXES if role in table for cell in _sample(sheet.columns[sheet.roles[role][0]])]
    marks = {found[1] for cell in cells if isinstance(cell, str) and (found := _DECIMALS.search(cell))}
    return table.options.decimal or (marks.pop() if len(marks) == 1 else None)


def _is_called(names: str, heading: str) -> bool:
    return bool(re.fullmatch(f"(?:{names})(?:{_UNIT})?", plain(heading)))


def _sample(cells: Sequence[Any]) -> list[Any]:
    return list(islice((cell for cell in cells if cell_text(cell)), _SAMPLE))


def _holds_times(sheet: Sheet, column: int, role: str) -> bool:
    heading, cells = sheet.headings[column], _sample(sheet.columns[column])
    if role == "window":
        return any(_reads(lambda cell: any(read_window(cell)), cell) for cell in cells)
    takes_numbers = plain(heading) in _ALSO_AS_NUMBERS or unit_in(heading) is not None
    read: Callable[[Any], Any] = read_duration if role == "service" else read_moment
    return any(
        _reads(lambda cell: (found := read(cell)) and (takes_numbers or found.kind != "plain"), cell)
        or bool(re.fullmatch(r"\d+:\d\d", cell_text(cell)))
        for cell in cells
    )


def _reads(read: Callable[[Any], object], cell: Any) -> bool:
    try:
        return bool(read(cell))
    except TimeError:
        return False


def _warn_of_unused(sheet: Sheet, free: list[int]) -> None:
    """A window that the clock overlooks would be broken in silence."""
    roles = {role: sheet.roles[role] for role in TIMES if role in sheet.roles}
    if "window" in roles and (ends := [role for role in ("earliest", "latest") if role in roles]):
        window, *others = (repr(sheet.headings[roles[role][0]]) for role in ("window", *ends))
        sheet.warn(f"{listing(others)} takes the place of that end of {window}; see --window-column")
    plains, expected = list(map(plain, sheet.headings)), set[int]()
    if "sequence" in plains:  # a route that was written earlier has its own times
        expected |= {column for column in free if _OF_A_ROUTE.fullmatch(plains[column])}
    if sheet.grid.unit == "waypoint":  # GPX records when a point was made
        expected |= {column for column in free if plains[column] == "time"}
    if unused := [
        repr(sheet.headings[column])
        for column in free
        if column not in expected
        and _looks_like_times(sheet.headings[column], _sample(sheet.columns[column]))
    ]:
        sheet.warn(
            f"the clock does not use {listing(unused)}; if it should, give --earliest-column, "
            "--latest-column, --window-column or --service-column"
        )


def _looks_like_times(heading: str, cells: list[Any]) -> bool:
    def is_time_of_day(cell: Any) -> bool:
        reading = read_moment(cell)
        return reading is not None and reading.kind == "clock"

    def is_window(cell: Any) -> bool:
        return any(end is not None and end.kind == "clock" for end in read_window(cell))

    def has_figures(cell: Any) -> bool:
        return any(map(str.isdigit, cell_text(cell)))

    is_named = any(_is_called("|".join(names), heading) for names in _HEADINGS.values())
    if cells and _is_called("|".join(_HEADINGS["window"]), heading):  # such as a slot of "AM"
        return True
    return any(
        _reads(is_time_of_day, cell) or _reads(is_window, cell) or (is_named and has_figures(cell))
        for cell in cells
    )
