"""Tables as CSV and xlsx, in which no text of the user's becomes a formula."""

import csv
import math
import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date, time, timedelta
from decimal import Decimal
from itertools import chain, islice
from pathlib import Path
from typing import Any, TypeAlias

from ctsp2tsp.outputs.markup import xml_safe
from ctsp2tsp.outputs.schedule import TimeText
from ctsp2tsp.text import spreadsheet_text

Rows: TypeAlias = Callable[[], Iterable[Sequence[Any]]]  # each call walks them anew

SHEET_ROWS = 1_048_575  # below the headings

_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # a spreadsheet would show _x0041_ as A
_DIGITS_KEPT = 15
_WIDEST_COLUMN = 50
_ROWS_MEASURED = 200


def write_rows(headings: Sequence[str], rows: Rows, path: Path, suffix: str) -> None:
    if suffix == ".xlsx":
        _write_xlsx(headings, rows, path)
    else:
        _write_csv(headings, rows, path, "\t" if suffix == ".tsv" else ",")


def _write_csv(headings: Sequence[str], rows: Rows, path: Path, delimiter: str) -> None:
    # Excel takes a file for UTF-8 only if it has a byte-order mark, which plain ASCII does not need.
    plain = all(cell.isascii() for row in chain([headings], rows()) for cell in row if isinstance(cell, str))
    with path.open("w", encoding="utf-8" if plain else "utf-8-sig", errors="replace", newline="") as stream:
        csv.writer(stream, delimiter=delimiter).writerows(
            [spreadsheet_text(cell) if isinstance(cell, str) else cell for cell in row]
            for row in chain([headings], rows())
        )


def _has_cell_type(value: Any) -> bool:
    """Whether a spreadsheet holds this value whole as a number or a time, so that it need not be text."""
    if isinstance(value, int | Decimal):
        return len(Decimal(value).as_tuple().digits) <= _DIGITS_KEPT
    if isinstance(value, float):
        return math.isfinite(value)
    is_time = isinstance(value, date | time | timedelta) and getattr(value, "tzinfo", None) is None
    return is_time or value is None


def _write_xlsx(headings: Sequence[str], rows: Rows, path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("route")
    sheet.freeze_panes = "A2"
    for number, column in enumerate(zip(headings, *islice(rows(), _ROWS_MEASURED), strict=True), 1):
        width = max(len(str(getattr(value, "native", value))) for value in column)
        sheet.column_dimensions[get_column_letter(number)].width = min(width + 2, _WIDEST_COLUMN)

    def cell(value: Any) -> Any:
        if isinstance(value, TimeText):
            timed = WriteOnlyCell(sheet)
            timed.value, timed.number_format = value.native, value.number_format
            return timed
        if _has_cell_type(value):
            return value
        text = WriteOnlyCell(sheet, _LIKE_AN_ESCAPE.sub("_x005F_", xml_safe(str(value))))
        text.data_type = "s"  # openpyxl would take a leading = for a formula
        return text

    titles = [cell(heading) for heading in headings]
    for title in titles:
        title.font = Font(bold=True)
    sheet.append(titles)
    for row in rows():
        sheet.append([None if value == "" else cell(value) for value in row])
    workbook.save(path)
