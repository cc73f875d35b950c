"""A sheet's columns by their roles, as texts or as numbers."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Any, Self

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.options import ReadOptions
from ctsp2tsp.formats.tables.grid import ERROR_CELLS, is_error
from ctsp2tsp.formats.tables.headings import (
    AXES,
    NO_COLUMN,
    OF_GEOMETRY,
    TIMES,
    named_columns,
    option_of,
    plain,
)
from ctsp2tsp.formats.tables.numerals import ErrorAt, decimal_mark, parse_numbers
from ctsp2tsp.formats.tables.sheet import Sheet
from ctsp2tsp.model.arrays import Floats
from ctsp2tsp.text import clean_label, listing


class Columns:
    def __init__(self, sheet: Sheet, options: ReadOptions) -> None:
        self.sheet = sheet
        self.options = options
        self._whole: Columns | None = None  # a part takes its decimal mark from the whole table
        self._marks: dict[tuple[str, ...], str] = {}
        for role in sheet.grid.doubts.keys() - options.columns.keys():
            self.warn(sheet.grid.doubts[role])
        for role, heading in named_columns(options).items():
            if role not in sheet.roles and (heading != NO_COLUMN or role not in ("id", *TIMES)):
                raise sheet.error(
                    f"{option_of(role)} {heading}: no such column among {listing(sheet.headings, 30)}"
                )

    def __contains__(self, role: str) -> bool:
        return role in self.sheet.roles

    def part(self, records: Sequence[int], warnings: list[str]) -> Self:
        part = copy(self)
        part._whole = self._whole or self
        part.sheet = replace(self.sheet.part(records), warnings=warnings)
        return part

    def warn(self, message: str) -> None:
        self.sheet.warn(message)

    def heading(self, role: str) -> str:
        return self.sheet.headings[self.sheet.roles[role][0]]

    def column(self, role: str) -> int:
        sheet = self.sheet
        first, *others = sheet.roles[role]
        if others and not plain(sheet.headings[first]).startswith(OF_GEOMETRY):
            rivals = listing([repr(sheet.headings[column]) for column in others])
            if role in AXES and any(sheet.texts(other) != sheet.texts(first) for other in others):
                raise sheet.error(
                    f"{sheet.headings[first]!r} and {rivals} could each be it; give {option_of(role)}"
                )
            name = option_of(role).removeprefix("--").removesuffix("-column")
            self.warn(
                f"the {name} is taken from {sheet.headings[first]!r}, not {rivals}; see {option_of(role)}"
            )
        return first

    def texts_at(self, column: int) -> list[str]:
        """A cell that shows an error, such as #N/A, is empty."""
        texts = list(self.sheet.grid.unguarded(self.sheet.texts(column)))
        return texts if ERROR_CELLS.isdisjoint(texts) else ["" if is_error(text) else text for text in texts]

    def labels(self, role: str) -> list[str]:
        """Texts that look the same are the same here."""
        texts = self.texts_at(self.column(role))
        changed = {text: label for text in set(texts) if (label := clean_label(text)) != text}
        return [changed.get(text, text) for text in texts] if changed else texts

    def numbers(self, roles: Sequence[str]) -> Floats:
        """One column for each role. They are read together, since they share a decimal mark."""
        cells, error_at = self._cells(roles)
        decimal, degrees = self.options.decimal, "lat" in roles
        if decimal is None and self._whole is not None and not degrees:
            decimal = self._whole._mark(tuple(roles))
        parse = partial(
            parse_numbers,
            error_at=error_at,
            decimal=decimal,
            delimiter=self.sheet.grid.delimiter,
            degrees=degrees,
            units="priority" not in roles,
        )
        try:
            values = parse(cells)
        except InputError:
            if not any(map(is_error, cells)):
                raise
            values = parse(["" if is_error(cell) else cell for cell in cells])
        return values.reshape(len(roles), -1).T

    def _cells(self, roles: Sequence[str]) -> tuple[list[Any], ErrorAt]:
        sheet, columns = self.sheet, [self.column(role) for role in roles]
        size = len(sheet.rows)
        return [cell for column in columns for cell in sheet.cells(column)], lambda index, cause: sheet.error(
            f"{sheet.headings[columns[index // size]]}: {cause}", index % size
        )

    def _mark(self, roles: tuple[str, ...]) -> str:
        if roles not in self._marks:
            self._marks[roles] = decimal_mark(*self._cells(roles), self.sheet.grid.delimiter)
        return self._marks[roles]
