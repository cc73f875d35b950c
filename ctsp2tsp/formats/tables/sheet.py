"""A table with its headings found, in any of the formats."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, zip_longest
from typing import Any

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.source import Source
from ctsp2tsp.formats.tables.frames import table_of_frame
from ctsp2tsp.formats.tables.geojson import features_grid, features_of
from ctsp2tsp.formats.tables.gpx import gpx_grid
from ctsp2tsp.formats.tables.grid import (
    HEAD_ROWS,
    Grid,
    Row,
    Unsaved,
    cell_text,
    delimited_grid,
    is_blank,
    is_error,
)
from ctsp2tsp.formats.tables.headings import AXES, candidates, distinct, find_headings, likely_headings, plain
from ctsp2tsp.formats.tables.kml import kml_grid
from ctsp2tsp.formats.tables.numerals import is_unit
from ctsp2tsp.formats.tables.records import records_grid
from ctsp2tsp.formats.tables.workbook import workbook_grids
from ctsp2tsp.formats.xml import xml_tree
from ctsp2tsp.garbage import without_garbage_collection
from ctsp2tsp.text import clean_label, listing

_XML_READERS = {"gpx": gpx_grid, "kml": kml_grid}
_BY_POSITION = re.compile(r"column\d+")


@dataclass
class Sheet:
    grid: Grid
    headings: list[str]
    columns: list[Sequence[Any]]
    rows: list[int]  # where each record lies in the grid
    numbers: Sequence[int]  # each record's number in the whole table, from 1
    roles: dict[str, list[int]]  # the columns that could play each role
    warnings: list[str]

    def cells(self, column: int) -> Sequence[Any]:
        """Of a column that is needed, so that each formula must have its value."""
        cells = self.columns[column]
        for row, cell in zip(self.rows, cells, strict=True) if self.grid.has_unsaved else ():
            if isinstance(cell, Unsaved):
                self.grid.refuse_unsaved(
                    [row], [k for k, other in enumerate(self.grid.rows[row]) if other is cell]
                )
        return cells

    def texts(self, column: int) -> list[str]:
        cells = self.cells(column)
        try:
            return list(map(str.strip, cells))
        except TypeError:
            return list(map(cell_text, cells))

    def label(self, column: int, record: int) -> str:
        return clean_label(cell_text(self.columns[column][record]))

    def part(self, records: Sequence[int]) -> "Sheet":
        return replace(
            self,
            columns=[[column[record] for record in records] for column in self.columns],
            rows=[self.rows[record] for record in records],
            numbers=[self.numbers[record] for record in records],
        )

    @property
    def could_be_matrix(self) -> bool:
        """It has nothing but ids, or its rows have the same labels as its columns."""
        if self.roles.keys() == {"id"}:
            return True
        return len(self.headings) == len(self.rows) + 1 and set(map(cell_text, self.columns[0])) == set(
            self.headings[1:]
        )

    def place(self, record: int) -> str:
        return self.grid.place(self.rows[record])

    def warn(self, message: str) -> None:
        if (warning := f"{self.grid.name}: {message}") not in self.warnings:
            self.warnings.append(warning)

    def error(self, cause: str, record: int | None = None) -> InputError:
        return self.grid.error(cause, None if record is None else self.rows[record])


def read_grids(source: Source, chosen: Mapping[str, str], sheet: str | None) -> list[Grid]:
    """`chosen` names the columns of some roles."""
    with without_garbage_collection():
        if source.is_workbook:
            return workbook_grids(source, sheet)
        if source.frame is not None:
            return [table_of_frame(source)]
        if source.is_xml:
            root = xml_tree(source)
            if root.tag not in _XML_READERS:
                raise source.error(f"this is XML of the kind <{root.tag[:40]}>, and neither KML nor GPX")
            return [_XML_READERS[root.tag](source, root)]
        if source.is_json:
            if (features := features_of(source.json())) is None:
                return [records_grid(source)]
            return [features_grid(source, features, source.json(), "feature")]
        return [
            delimited_grid(source, lambda rows: find_headings(rows, chosen)[1] or likely_headings(rows)[1])
        ]


def find_sheet(grids: list[Grid], chosen: Mapping[str, str]) -> Sheet | None:
    """The one with the most known headings. None if no row has any."""
    if grids and grids[0].is_keyed:
        return _below(grids[0], 0, _with_implied(grids[0], chosen))
    found = [(grid, *find_headings(grid.rows, chosen)) for grid in grids]
    filled = [
        (grid, header, merit)
        for grid, header, merit in found
        if merit and not all(map(is_blank, islice(grid.rows, header + 1, None)))
    ]
    found = filled or found
    most = int(max((merit for _, _, merit in found), default=0))
    if most == 0:
        return None
    grid, header, _ = next(entry for entry in found if entry[2] >= most)
    sheet = _below(grid, header, chosen)
    if others := [
        other.title
        for other, row, merit in found
        if other is not grid
        and merit
        and (merit >= most or len(candidates(other.rows[row], chosen).keys() & AXES) > 1)
    ]:
        sheet.warn(f"more sheets could hold stops ({listing(others)}); choose with --sheet")
    return sheet


def unknown_sheet(grid: Grid, chosen: Mapping[str, str]) -> Sheet | None:
    """A table without a known heading. One without any is read if `chosen` says `column 1` and the like."""
    header, merit = likely_headings(grid.rows)
    if not merit:
        return None
    if header is not None:
        return _below(grid, header, chosen)
    if not any(_BY_POSITION.fullmatch(plain(name)) for name in chosen.values()):
        return None
    headings = distinct([""] * max(map(len, grid.rows[:HEAD_ROWS])))
    hidden = {row + 1 for row in grid.hidden_rows}
    return _below(replace(grid, rows=[headings, *grid.rows], first_number=0, hidden_rows=hidden), 0, chosen)


def _with_implied(grid: Grid, chosen: Mapping[str, str]) -> dict[str, str]:
    """A column that the user names for one role is not implied for another."""
    taken = set(map(plain, chosen.values()))
    grid.implied = {
        role: heading
        for role, heading in grid.implied.items()
        if role in chosen
        or (plain(heading) not in taken and not (role == "cluster" and "priority" in chosen))
    }
    return grid.implied | dict(chosen)


def _below(grid: Grid, header: int, chosen: Mapping[str, str]) -> Sheet:
    with without_garbage_collection():
        sheet = _sheet(grid, header, chosen)
    if (
        hidden := [grid.place(row) for row in sheet.rows if row in grid.hidden_rows]
        if grid.hidden_rows
        else []
    ):
        sheet.warn(f"hidden or filtered rows are read too, unless you delete them: {listing(hidden)}")
    return sheet


def _sheet(grid: Grid, header: int, chosen: Mapping[str, str]) -> Sheet:
    headings = list(grid.rows[header])
    body = islice(enumerate(grid.rows), header + 1, None)
    if grid.is_keyed:
        rows = [index for index, row in body if row]
    else:
        is_text = grid.delimiter is not None
        rows = [
            index
            for index, row in body
            if row
            and row != headings
            and (
                (is_text and row[0][:1].isalnum()) or not _is_filler(row, len(headings))
            )  # the first is quick
        ]
    if rows and not grid.is_keyed and _is_row_of_units(grid.rows[rows[0]], candidates(headings, chosen)):
        del rows[0]
    if not rows:
        raise grid.error("there are no stops below the headings", header)
    columns: list[Sequence[Any]] = list(zip_longest(*map(grid.rows.__getitem__, rows), fillvalue=""))
    while (
        len(headings) > 1 and not cell_text(headings[-1]) and all(map(is_blank, columns[len(headings) - 1 :]))
    ):
        headings.pop()
    if grid.delimiter is None:
        headings += [""] * (len(columns) - len(headings))
    for extra in columns[len(headings) :]:
        if not is_blank(extra):
            row = rows[next(record for record, cell in enumerate(extra) if cell_text(cell))]
            hint = "; a comma inside a value needs quotation marks" * (grid.delimiter == ",")
            raise grid.error(f"this row has more cells than the {len(headings)} headings{hint}", row)
    columns = columns[: len(headings)] + [("",) * len(rows)] * (len(headings) - len(columns))
    kept = [
        column
        for column, heading in enumerate(headings)
        if cell_text(heading) or not is_blank(columns[column])
    ]
    headings, columns = [headings[column] for column in kept], [columns[column] for column in kept]
    return Sheet(
        grid,
        distinct(headings),
        columns,
        rows,
        range(1, len(rows) + 1),
        candidates(headings, chosen),
        list(grid.warnings),
    )


def _is_row_of_units(row: Row, roles: Mapping[str, list[int]]) -> bool:
    texts = list(map(cell_text, row))
    axes = [columns[0] for role, columns in roles.items() if role in AXES]
    return any(texts[axis] for axis in axes if axis < len(texts)) and all(map(is_unit, filter(None, texts)))


def _is_filler(row: Row, width: int) -> bool:
    """An empty row, or a comment on a line of its own. A row such as `#12,3,4` is a stop."""
    first = cell_text(row[0])
    if first[:1] != "#":
        return not first and is_blank(row)
    return (
        len(row) < width
        and not is_error(first)
        and not first[1:2].isdigit()
        and not any(map(str.isdigit, "".join(map(str, row[1:]))))
    )
