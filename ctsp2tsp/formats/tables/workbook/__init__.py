"""The sheets of an xlsx workbook as grids, with the values that a spreadsheet would show."""

import io
import re
import warnings
import zipfile
from typing import Any

from ctsp2tsp.errors import InputError, import_extra
from ctsp2tsp.formats.packing import WORKBOOK_INDEX
from ctsp2tsp.formats.source import Source
from ctsp2tsp.formats.tables.grid import Grid, Unsaved
from ctsp2tsp.formats.tables.workbook.markup import Markup
from ctsp2tsp.text import clean_label, listing

_ZERO_PADDED = re.compile("00+")
_ESCAPE = re.compile("_x000D_\n|_x(00[01][0-9A-F]|005F)_")  # of a control character, or of the escape itself
_STRICT_NAME = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_TO_BE_CALCULATED = re.compile(rb"fullCalcOnLoad=.(1|true)")


def workbook_grids(source: Source, sheet: str | None, option: str = "--sheet") -> list[Grid]:
    """The sheet that `option` names, or else every visible one."""
    openpyxl = import_extra("openpyxl", "xlsx", f"reading {source.name}")
    try:
        data = _as_ordinary_xlsx(source)
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that we do not read
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            uncalculated = any(
                _TO_BE_CALCULATED.search(archive.read(name))
                for name in archive.namelist()
                if name.endswith("workbook.xml")
            )
            return [
                _grid(source, page, Markup(archive.read(page._worksheet_path)), uncalculated)
                for page in _pages(source, book.worksheets, sheet, option)
            ]
    except (InputError, MemoryError):
        raise
    except Exception as error:  # the zip, XML and openpyxl layers each fail in their own way
        raise source.error(f"this is not a readable xlsx workbook: {error}") from error


def _as_ordinary_xlsx(source: Source) -> bytes:
    """Strict Open XML differs from the ordinary kind in its namespaces, and openpyxl finds nothing in it."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        names = archive.namelist()
        if "content.xml" in names or "xl/workbook.bin" in names:
            raise source.error("this is an .ods or .xlsb workbook; save it as .xlsx or CSV")
        if WORKBOOK_INDEX not in names:
            raise source.error(f"this is no workbook but a zip archive of {listing(names, 5)}; unpack it")
        if not any(
            _STRICT_NAME.search(archive.read(name)) for name in names if name.endswith("workbook.xml")
        ):
            return source.data
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as ordinary:
            for name in names:
                part = _STRICT_NAME.sub(rb"http://schemas.openxmlformats.org/\1/2006/", archive.read(name))
                ordinary.writestr(name, part)
    return stream.getvalue()


def _pages(source: Source, pages: list[Any], sheet: str | None, option: str) -> list[Any]:
    if sheet is None:
        return [page for page in pages if page.sheet_state == "visible"]
    named = [page for page in pages if page.title == sheet] or [
        page for page in pages if clean_label(page.title).casefold() == clean_label(sheet).casefold()
    ]
    if len(named) != 1:
        titles = listing([page.title for page in pages], 30)
        raise source.error(f"{option}: there is no sheet {sheet!r}; the sheets are {titles}")
    return named


def _grid(source: Source, page: Any, markup: Markup, uncalculated: bool) -> Grid:
    page.reset_dimensions()  # the stated ones are often wrong
    rows = [list(map(_value, row)) for row in page.iter_rows()]
    unsaved = markup.unsaved_formulas(uncalculated)
    for (row, column), formula in unsaved.items():
        rows[row][column] = Unsaved(f"={formula}")
    for top, left, bottom, right in markup.merged:
        _fill(rows[top : bottom + 1], left, right)
    return Grid(
        f"{source.name}, sheet {page.title}",
        list(rows),
        title=page.title,
        hidden_rows=markup.hidden_rows,
        hidden_columns=markup.hidden_columns,
        has_unsaved=bool(unsaved),
    )


def _value(cell: Any) -> Any:
    """A whole number that is shown with leading zeros is an id such as 007."""
    if type(cell.value) is int and _ZERO_PADDED.fullmatch(cell.number_format):
        return str(cell.value).zfill(len(cell.number_format))
    if isinstance(cell.value, str) and "_x00" in cell.value:
        return _ESCAPE.sub(lambda found: chr(int(found[1] or "A", 16)).replace("\r", "\n"), cell.value)
    return cell.value


def _fill(rows: list[list[Any]], left: int, right: int) -> None:
    """Give merged cells the value of their first, which alone is saved."""
    if not rows or left >= len(rows[0]) or (value := rows[0][left]) is None:
        return
    if not any(isinstance(cell, int | float) for cell in rows[0]):
        right = left  # a title, or a heading over several columns
    for row in rows:
        if any(cell is not None for cell in row):  # an empty row stays one
            row += [None] * (right + 1 - len(row))
            row[left : right + 1] = [value] * (right + 1 - left)
