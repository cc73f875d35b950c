"""Rows of cells, from delimited text or from a workbook's sheet."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, TypeAlias

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.source import Source
from ctsp2tsp.model.arrays import Floats
from ctsp2tsp.model.limits import MAX_STOPS
from ctsp2tsp.text import from_spreadsheet

Row: TypeAlias = Sequence[Any]

HEAD_ROWS = 50  # the headings must be among these
_HEAD_CHARACTERS = 2**20
_MARKS = ("\t", ";", ",", "|")  # that separate cells; without any, spaces do
_DECLARED = re.compile(r'"?sep=(.)"?\n')
NUMERAL = re.compile(r"\s*-?\d[\d.,]*\s*")
# As spreadsheets show them in English, German, French, Spanish, Portuguese, Italian and Dutch.
ERROR_CELLS = frozenset(
    re.split(
        " ",
        "#N/A #DIV/0! #NAME? #NULL! #NUM! #REF! #VALUE! #SPILL! #CALC! #ERROR! #FIELD! #GETTING_DATA "
        "#NV #BEZUG! #WERT! #ZAHL! #NOM? #NOMBRE! #VALEUR! #N/D #¡DIV/0! #¡REF! #¡VALOR! #¿NOMBRE? #VALOR! "
        "#NOME? #RIF! #VALORE! #N/B #DEEL/0! #NAAM? #VERW! #WAARDE!",
    )
)


class Unsaved(str):
    """A formula whose value the workbook does not hold."""

    __slots__ = ()


@dataclass
class Grid:
    name: str  # of the file, and of the sheet
    rows: list[Row]
    delimiter: str | None = None
    unit: str = "row"  # what the user calls a row
    first_number: int = 1  # and how they count the first
    warnings: list[str] = field(default_factory=list)
    # Of a workbook's sheet:
    title: str = ""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    has_unsaved: bool = False
    # Of records, such as features:
    is_keyed: bool = False  # the first row has their keys, and each other row is a record or empty
    implied: dict[str, str] = field(default_factory=dict)  # the heading of a role, unless the user names one
    doubts: dict[str, str] = field(default_factory=dict)  # the warning for a role, unless the user names one
    frame: Any = None  # the data frame that they came from
    places: Floats | None = None  # each row's longitude and latitude, if the format itself tells them

    def place(self, row: int) -> str:
        return f"{self.unit} {row + self.first_number}"

    def cell_name(self, row: int, column: int) -> str:
        """Such as C4."""
        letters = ""
        while column >= 0:
            letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
        return f"{letters}{row + self.first_number}"

    def refuse_unsaved(self, rows: Iterable[int] | None = None, columns: Iterable[int] | None = None) -> None:
        if not self.has_unsaved:
            return
        wanted = None if columns is None else set(columns)
        for row in range(len(self.rows)) if rows is None else rows:
            for column, cell in enumerate(self.rows[row]):
                if isinstance(cell, Unsaved) and (wanted is None or column in wanted):
                    raise self.error(
                        f"cell {self.cell_name(row, column)} holds a formula, but no value was saved for it; "
                        "open the workbook in a spreadsheet program, recalculate it and save it"
                    )

    def warn(self, message: str) -> None:
        self.warnings.append(f"{self.name}: {message}")

    def unguarded(self, cells: Row) -> Row:
        """Without the apostrophes that keep text in a CSV file from running as a formula."""
        guarded = self.delimiter is not None and "'" in "".join(cells)
        return list(map(from_spreadsheet, cells)) if guarded else cells

    def error(self, cause: str, row: int | None = None) -> InputError:
        return InputError(f"{self.name}{'' if row is None else ', ' + self.place(row)}: {cause}")


def cell_text(cell: Any) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)


def is_error(cell: Any) -> bool:
    return isinstance(cell, str) and cell.strip() in ERROR_CELLS


def is_blank(row: Row) -> bool:
    return not any(map(cell_text, row))


def delimited_grid(
    source: Source, merit: Callable[[list[Row]], float], split: Callable[[str, str], list[Row]] | None = None
) -> Grid:
    """Split by the delimiter whose first rows have the most `merit`, unless the file declares one.

    `split` takes the place of the rules of CSV, for cells with spaces. It gets the text and the delimiter.
    """
    text = source.text
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() - 1 :]
    else:
        head = text[:_HEAD_CHARACTERS]
        lines = [line for line in head.split("\n", HEAD_ROWS)[:HEAD_ROWS] if line.strip()]
        is_marked = any(all(mark in line for line in lines) for mark in _MARKS)
        delimiters = _MARKS if split or is_marked else (*_MARKS, " ")
        delimiter = max(delimiters, key=lambda candidate: merit(_head_rows(head, candidate)))
    if split:
        return Grid(source.name, split(text, delimiter), delimiter)
    grid = Grid(source.name, [], delimiter)
    limit = csv.field_size_limit(2**31 - 1)  # a cell may hold a whole polygon
    try:
        _split(grid, text, strict=True)
    except csv.Error as error:
        if "after" not in str(error):
            raise grid.error("a quotation mark opens here and is never closed", len(grid.rows)) from error
        try:
            _split(grid, text, strict=False)  # something follows a closing quotation mark, mostly a space
        except csv.Error as second:
            raise grid.error(str(second), len(grid.rows)) from second
    finally:
        csv.field_size_limit(limit)
    if '"' in text and len(grid.rows) < text.count("\n") + (text[-1] != "\n"):
        _warn_of_swallowed_rows(grid, delimiter)
    return grid


def _warn_of_swallowed_rows(grid: Grid, delimiter: str) -> None:
    """Two stray quotation marks, such as ditto marks, make one cell of all that lies between them."""
    for index, row in enumerate(grid.rows):
        for line in (line for cell in row if "\n" in cell for line in cell.split("\n")[1:]):
            cells = line.split(delimiter)
            if len(cells) >= len(row) and sum(bool(NUMERAL.fullmatch(cell)) for cell in cells) >= 2:
                grid.warn(
                    f"a quotation mark in {grid.place(index)} makes one cell of lines that look like rows, "
                    f"such as {line[:40]!r}; if they are, remove it"
                )
                return


def _reader(text: str, delimiter: str, strict: bool = False) -> Iterator[list[str]]:
    # Splitting is quicker, but drops the line ends that a quoted cell may hold.
    lines = io.StringIO(text) if '"' in text else text.removesuffix("\n").split("\n", 2 * MAX_STOPS + 1)
    trimmed = (line.strip() for line in lines) if delimiter == " " else lines
    return csv.reader(trimmed, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _head_rows(head: str, delimiter: str) -> list[Row]:
    rows: list[Row] = []
    with suppress(csv.Error):  # the rows before a very long cell must do
        rows.extend(islice(_reader(head, delimiter), HEAD_ROWS))
    return rows


def _split(grid: Grid, text: str, strict: bool) -> None:
    grid.rows.clear()
    grid.rows.extend(islice(_reader(text, grid.delimiter or ",", strict), 2 * MAX_STOPS + 1))
    if len(grid.rows) > 2 * MAX_STOPS:
        raise grid.error(f"it has more rows than the limit of {MAX_STOPS:,} stops")
