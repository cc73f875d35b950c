"""Find the table of stops in a file, or say what was seen in its place."""

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.options import ReadOptions
from ctsp2tsp.formats.source import Source
from ctsp2tsp.formats.tables.columns import Columns
from ctsp2tsp.formats.tables.grid import HEAD_ROWS, cell_text, is_blank
from ctsp2tsp.formats.tables.guessing import with_coordinates
from ctsp2tsp.formats.tables.headings import address_heading, likely_headings, named_columns
from ctsp2tsp.formats.tables.points import NAMING_COORDINATES, geocoding_advice, has_coordinates
from ctsp2tsp.formats.tables.sheet import Sheet, find_sheet, read_grids, unknown_sheet
from ctsp2tsp.formats.tables.times import with_time_roles
from ctsp2tsp.text import listing

_NO_HEADINGS = "found no row of headings such as id, x, y, lat, lon or zone"


class FoundTable:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self._source, self._options = source, options
        self._named = named_columns(options)
        self._grids = read_grids(source, self._named, options.sheet)
        self.sheet = find_sheet(self._grids, self._named)  # None if it has no known heading

    @property
    def could_be_matrix(self) -> bool:
        sheet = self.sheet
        if sheet is None or (self._source.frame is not None and not sheet.roles):
            return True
        return sheet.could_be_matrix and (not sheet.grid.is_keyed or self._source.frame is not None)

    def columns(self, has_matrix: bool, as_matrix: InputError | None = None) -> Columns:
        """`as_matrix` is why the file is no matrix either."""
        sheet = self.sheet or self._unknown(as_matrix)
        sheet = with_coordinates(sheet, self._named, has_matrix)
        lists_stops = has_coordinates(sheet) or address_heading(sheet.headings)
        if not lists_stops and not self._named and (as_matrix or self.sheet is None):
            lack = "found no coordinates" if self.sheet else _NO_HEADINGS
            raise self._error(
                f"{lack}; the columns are {listing(sheet.headings, 30)}. Name them with "
                f"{NAMING_COORDINATES}; see also --id-column, --cluster-column and --matrix",
                as_matrix,
            )
        if self._source.guessed_encoding:
            sheet.warnings.append(
                f"{self._source.name} has text that is not UTF-8; read as Windows-1252 "
                "(if names look wrong, give --encoding)"
            )
        return Columns(with_time_roles(sheet, self._options), self._options)

    def _unknown(self, as_matrix: InputError | None) -> Sheet:
        grids = [grid for grid in self._grids if not all(map(is_blank, grid.rows[:HEAD_ROWS]))]
        if not grids:
            raise self._source.error(f"its first {HEAD_ROWS} rows are empty")
        grid = max(
            grids, key=lambda grid: (likely_headings(grid.rows)[0] is not None, likely_headings(grid.rows)[1])
        )
        try:
            sheet = unknown_sheet(grid, self._named)
        except InputError as error:
            if as_matrix is None:
                raise
            raise InputError(f"{error}\nNor is it a matrix: {as_matrix}") from error
        if sheet is not None:
            if others := [other.title for other in grids if other is not grid]:
                sheet.warn(f"more sheets could hold stops ({listing(others)}); choose with --sheet")
            return sheet
        first = next(row for row in grid.rows if not is_blank(row))
        if advice := geocoding_advice(grid, list(map(cell_text, first))):
            raise grid.error(f"found no coordinates{advice}")
        seen = listing([f"column{k}: {cell_text(cell)[:30]!r}" for k, cell in enumerate(first, 1)])
        raise self._error(
            f"{_NO_HEADINGS}; the first row has {seen}. Add "
            f"headings, or give such names as column2 to {NAMING_COORDINATES}, and to --id-column and "
            "--cluster-column",
            as_matrix,
        )

    def _error(self, cause: str, as_matrix: InputError | None) -> InputError:
        return self._source.error(cause + (f"\nNor is it a matrix: {as_matrix}" if as_matrix else ""))
