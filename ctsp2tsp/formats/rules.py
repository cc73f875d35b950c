"""The file of `--rules`: a table with the columns `rule` and, optionally, `price`."""

import re
from typing import Any

import numpy as np

from ctsp2tsp.formats.source import Readable, Source
from ctsp2tsp.formats.tables.frames import table_of_frame
from ctsp2tsp.formats.tables.grid import HEAD_ROWS, Grid, Row, cell_text, delimited_grid, is_blank
from ctsp2tsp.formats.tables.headings import plain
from ctsp2tsp.formats.tables.numerals import parse_numbers
from ctsp2tsp.formats.tables.workbook import workbook_grids
from ctsp2tsp.garbage import without_garbage_collection
from ctsp2tsp.model.limits import MAX_MAGNITUDE
from ctsp2tsp.model.rules import RuleText
from ctsp2tsp.model.rules.grammar import phrases
from ctsp2tsp.text import listing

_HEADINGS = {"rule": "rule", "rules": "rule", "price": "price", "prices": "price"}
_LIKE_A_PRICE = ("penalty", "cost", "weight")


@without_garbage_collection()
def read_rules(path: Readable, encoding: str | None = None, decimal: str | None = None) -> list[RuleText]:
    """A rule whose price is empty must hold."""
    source = Source.load(path, encoding)
    grid = _grid(source)
    header = _header(grid.rows)
    if header is None:
        raise grid.error("found no column called rule; the first row must be `rule` or `rule,price`")
    headings = grid.rows[header]
    columns = _columns(grid, header)
    rows = [
        index
        for index, row in enumerate(grid.rows[header + 1 :], header + 1)
        if not is_blank(row) and row != headings and not cell_text(row[0]).startswith("# ")
    ]
    grid.refuse_unsaved(rows, columns.values())
    for index in rows:
        if grid.delimiter and (extra := grid.rows[index][len(headings) :]) and not is_blank(extra):
            raise grid.error(
                f"this row has more cells than the headings; a cell with {grid.delimiter!r} in it "
                "needs quotation marks",
                index,
            )
    texts = grid.unguarded(list(map(cell_text, _cells(grid, rows, columns["rule"]))))
    prices = _prices(grid, rows, columns.get("price"), decimal)
    for index, text in zip(rows, texts, strict=True):
        try:
            phrases(text)
        except ValueError as error:
            raise grid.error(f"rule `{text}`: {error}" if text else "the rule is empty", index) from error
    return [text if price is None else (text, price) for text, price in zip(texts, prices, strict=True)]


def _grid(source: Source) -> Grid:
    if source.frame is not None:
        return table_of_frame(source)
    if source.is_workbook:
        grids = [grid for grid in workbook_grids(source, None) if _header(grid.rows) is not None]
        if len(grids) > 1:
            raise source.error(f"{len(grids)} sheets have a column called rule; keep one")
        return grids[0] if grids else Grid(source.name, [])
    grid = delimited_grid(source, _merit, split=_rows)
    header = _header(grid.rows)
    if header is not None and len(grid.rows[header]) == 1:  # so a delimiter in a rule is part of a name
        grid.rows = _rows(source.text, "\0")
    return grid


def _header(rows: list[Row]) -> int | None:
    return next((index for index, row in enumerate(rows[:HEAD_ROWS]) if "rule" in _roles(row)), None)


def _roles(row: Row) -> list[str | None]:
    return [_HEADINGS.get(plain(cell)) for cell in row]


def _merit(rows: list[Row]) -> float:
    header = _header(rows)
    return 0 if header is None else len(set(_roles(rows[header])) - {None}) + 0.5 * (len(rows[header]) > 1)


def _rows(text: str, delimiter: str) -> list[Row]:
    """Quotes are the file's only if they enclose a whole cell: in `"Old Town" first` they are the rule's."""
    if '"' not in text:
        return [[cell.lstrip(" ") for cell in line.split(delimiter)] for line in text.split("\n")]
    mark = re.escape(delimiter)
    cell = re.compile(rf' *(?:"((?:[^"]|"")*+)" *|((?:"[^"\n]*"|[^{mark}\n])*+))({mark}|\n|\Z)')
    rows: list[list[str]] = [[]]
    for found in cell.finditer(text):
        rows[-1].append(found[2] if found[1] is None else found[1].replace('""', '"'))
        if found[3] != delimiter:
            rows.append([])
    return list(rows)


def _columns(grid: Grid, header: int) -> dict[str, int]:
    headings = grid.rows[header]
    roles = _roles(headings)
    for role in ("rule", "price"):
        if roles.count(role) > 1:
            raise grid.error(f"two columns are called {role}", header)
    near = [cell_text(heading) for heading in headings if plain(heading).startswith(_LIKE_A_PRICE)]
    if near and "price" not in roles:
        raise grid.error(f"if {listing(near)} is the price of breaking a rule, call it price", header)
    return {role: column for column, role in enumerate(roles) if role}


def _cells(grid: Grid, rows: list[int], column: int) -> list[Any]:
    return [grid.rows[index][column] if column < len(grid.rows[index]) else "" for index in rows]


def _prices(grid: Grid, rows: list[int], column: int | None, decimal: str | None) -> list[float | None]:
    if column is None:
        return [None] * len(rows)
    cells = _cells(grid, rows, column)
    prices = parse_numbers(
        cells,
        lambda record, cause: grid.error(f"price: {cause}; a rule that must hold has none", rows[record]),
        decimal=decimal,
        delimiter=grid.delimiter,
        units=False,
    )
    for index, cell, price in zip(rows, cells, prices, strict=True):
        if cell_text(cell) and not 0 <= price <= MAX_MAGNITUDE:
            raise grid.error(
                f"the price is {cell_text(cell)}, outside 0 to {MAX_MAGNITUDE:.0e}; "
                "a rule that must hold has none",
                index,
            )
    return [None if np.isnan(price) else price for price in prices.tolist()]
