"""A matrix in CSV, xlsx or a frame: which sheet it is on, and which layout it has."""

from collections import Counter
from contextlib import suppress

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.matrices.cells import filled_rows, is_cost, width, with_one_heading_row
from ctsp2tsp.formats.matrices.matrix import Matrix, find_labels
from ctsp2tsp.formats.matrices.pairs import end_columns, pairs_matrix
from ctsp2tsp.formats.matrices.square import square_matrix
from ctsp2tsp.formats.matrices.triangle import triangle_matrix
from ctsp2tsp.formats.options import ReadOptions
from ctsp2tsp.formats.source import Source
from ctsp2tsp.formats.tables.frames import matrix_of_frame
from ctsp2tsp.formats.tables.grid import HEAD_ROWS, Grid, Row, delimited_grid
from ctsp2tsp.formats.tables.workbook import workbook_grids
from ctsp2tsp.garbage import without_garbage_collection
from ctsp2tsp.text import listing


def grid_matrix(source: Source, options: ReadOptions, ids: list[str] | None) -> Matrix:
    with without_garbage_collection():
        if source.is_workbook:
            return _from_workbook(source, options, ids)
        if source.frame is not None:
            return laid_out(matrix_of_frame(source, ids), options, ids)
        return laid_out(delimited_grid(source, _likeness), options, ids)


def laid_out(grid: Grid, options: ReadOptions, ids: list[str] | None) -> Matrix:
    kept = filled_rows(grid)
    if not kept:
        raise grid.error("there is no matrix in it")
    grid.refuse_unsaved(kept[:1])
    grid.refuse_unsaved(kept, [0])
    if matrix := pairs_matrix(grid, kept, options, ids):
        return matrix
    kept = with_one_heading_row(grid, kept)
    matrix = triangle_matrix(grid, kept, options, ids) or square_matrix(grid, kept, options, ids)
    if len(matrix.values) == 1 and ids is None and not all(map(is_cost, grid.rows[kept[-1]][1:])):
        raise grid.error("there is no matrix in it")  # two words are not one stop and its diagonal
    if options.measure:
        matrix.warnings.append(f"it holds one matrix, so --measure {options.measure} has no effect")
    return matrix


def _from_workbook(source: Source, options: ReadOptions, ids: list[str] | None) -> Matrix:
    if options.matrix_sheet is None and ids is None:
        grids = workbook_grids(source, options.sheet)
    else:
        grids = workbook_grids(source, options.matrix_sheet, "--matrix-sheet")
    readable: dict[str, Matrix] = {}
    for grid in grids:
        with suppress(InputError):
            readable[grid.title] = laid_out(grid, options, ids)
    likely = [grid for grid in grids if _fits(readable.get(grid.title), ids)]
    chosen = (likely or [max(grids, key=_promise, default=Grid(source.name, []))])[0]
    matrix = readable.get(chosen.title) or laid_out(chosen, options, ids)
    if rivals := [
        grid.title for grid in grids if grid is not chosen and (grid in likely or _promise(grid)[0])
    ]:
        matrix.warnings.append(
            f"the costs are taken from the sheet {chosen.title!r}, not {listing(list(map(repr, rivals)))}; "
            "choose with --matrix-sheet"
        )
    if chosen.hidden_rows or chosen.hidden_columns:
        matrix.warnings.append(f"the hidden rows and columns of the sheet {chosen.title!r} are read too")
    return matrix


def _fits(matrix: Matrix | None, ids: list[str] | None) -> bool:
    if matrix is None or ids is None:
        return matrix is not None and len(matrix.values) > 1
    return None not in find_labels(ids, matrix.labels) if matrix.labels else len(matrix.values) == len(ids)


def _promise(grid: Grid) -> tuple[bool, float]:
    """Whether a sheet has a matrix's shape and cells, even if it cannot be read; and how much so."""
    rows = [grid.rows[index] for index in filled_rows(grid)]
    likeness = _likeness(rows[:HEAD_ROWS])
    is_square = len(rows) > 1 and abs(len(rows) - max(map(width, rows))) <= 1
    return likeness > 2 or (is_square and all(map(is_cost, rows[-1][1:])) and len(rows[-1]) > 1), likeness


def _likeness(rows: list[Row]) -> float:
    """High if the rows have several cells, mostly as many, and mostly costs; or the headings from and to."""
    rows = [row for row in rows if row]
    if any(map(end_columns, rows[:5])):
        return 3
    if max(map(len, rows), default=0) < 2:
        return 0
    size, agreeing = Counter(map(len, rows)).most_common(1)[0]
    sample = [cell for row in rows[-5:] for cell in row[1:50]]
    return agreeing / len(rows) * (size > 1) + sum(map(is_cost, sample)) / max(1, len(sample))
