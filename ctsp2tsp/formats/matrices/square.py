"""A row and a column for each stop. Labels may stand above, beside, in both places or in neither."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ctsp2tsp.formats.matrices.cells import is_cost, is_total, read_costs, texts, width
from ctsp2tsp.formats.matrices.matrix import Matrix, find_labels, folded
from ctsp2tsp.formats.options import ReadOptions
from ctsp2tsp.formats.tables.grid import Grid, Row, cell_text, is_blank
from ctsp2tsp.model.limits import MAX_MATRIX_STOPS
from ctsp2tsp.text import listing

_TO_FROM = re.compile(r"(to|dest\w*|nach)\W+(from|orig\w*|source|von)\W*", re.IGNORECASE)


class _Frame(NamedTuple):
    """Where each stop's row and column lie in the grid."""

    rows: list[int]
    columns: list[int]
    labels: list[str] | None
    left_out: tuple[str, ...] = ()
    is_counted: bool = False


def square_matrix(grid: Grid, kept: list[int], options: ReadOptions, ids: list[str] | None) -> Matrix:
    if len(kept) > MAX_MATRIX_STOPS + 1:
        raise grid.error(f"a matrix of {len(kept):,} rows is over the limit of {MAX_MATRIX_STOPS:,} stops")
    frame = _among_other_columns(grid, kept, ids) or _plain(grid, kept, ids)
    rows, columns, labels, left_out, is_counted = frame
    size, needed = len(rows), max(columns) + 1
    padded = ([*grid.rows[row], *[""] * (needed - len(grid.rows[row]))] for row in rows)
    cells = [row[column] for row in padded for column in columns]
    if labels:
        cells[:: size + 1] = [""] * size  # people cross the diagonal out in many ways
    matrix = read_costs(grid, cells, lambda index: (rows[index // size], columns[index % size]), options)
    if is_counted:
        matrix.warnings.append(
            "its labels only count the rows, so these are matched to the stops by position"
        )
    if left_out:
        matrix.warnings.append(
            f"these have a row or a column but not both, and are left out: {listing(left_out)}"
        )
    values = matrix.values.reshape(size, size)
    corner = cell_text(grid.rows[kept[0]][0])
    if _TO_FROM.fullmatch(corner) and not np.array_equal(values, values.T, equal_nan=True):
        matrix.warnings.append(
            f"its corner says {corner!r}, but each row is read as the costs from its stop; "
            "transpose the matrix if they are the costs to it"
        )
    return replace(matrix, values=values, labels=labels)


def _among_other_columns(grid: Grid, kept: list[int], ids: list[str] | None) -> _Frame | None:
    """If one column names the headings of others, but is not the first or there are columns to spare."""
    top, body = texts(grid, grid.rows[kept[0]]), [grid.rows[index] for index in kept[1:]]
    if len(body) < 2:
        return None
    top += [""] * (width(body[0]) - len(top))
    for beside in _label_columns(grid, top, body, ids):
        left = texts(grid, [row[beside] if beside < len(row) else "" for row in body])
        others = [column for column, heading in enumerate(top) if heading and column != beside]
        found = _partners(left, [top[column] for column in others])
        pairs = {row: others[place] for row, place in enumerate(found) if place is not None}
        stops = len(body) - (ids is None and _ends_in_totals(body, left, pairs))
        pairs = {row: column for row, column in pairs.items() if row < stops}
        labels = [left[row] for row in pairs]
        spare = [top[column] for column in sorted({*others} - {*pairs.values()})]
        spare += [left[row] or grid.place(kept[row + 1]) for row in range(len(left)) if row not in pairs]
        complete = len(pairs) == stops if ids is None else None not in find_labels(ids, labels)
        if complete and (not top[beside] or top[beside] not in left) and (beside or spare):
            used = {top[column] for column in pairs.values()}
            _refuse_repeats(grid, [heading for heading in top if heading in used])
            _refuse_repeats(grid, labels)
            rows = [kept[row + 1] for row in pairs]
            _check_lengths(grid, rows, max(pairs.values()) + 1, len(top), len(others))
            return _Frame(rows, list(pairs.values()), labels, tuple(dict.fromkeys(spare)))
    return None


def _label_columns(grid: Grid, top: list[str], body: list[Row], ids: list[str] | None) -> list[int]:
    """Those that could hold the labels. In a matrix without any, a column may repeat the first row."""
    headings, first = set(map(folded, top)) - {""}, {folded(cell_text(row[0])) for row in body}
    could_be_costs = ids is None and all(map(is_cost, top[1:]))
    sample = texts(grid, body[1][: 1 if len(first & headings) == len(body) else len(top)])
    return [
        column
        for column, text in enumerate(sample)
        if folded(text) in headings and not (is_cost(top[column]) and (top[column] or could_be_costs))
    ]


def _ends_in_totals(body: list[Row], left: list[str], pairs: dict[int, int]) -> bool:
    """A stop may be called Total too, but its cell on the diagonal is then like the others."""
    diagonal = {row: cell_text(body[row][column]) for row, column in pairs.items() if column < len(body[row])}
    last = diagonal.pop(len(body) - 1, None)
    return is_total(left[-1]) and (
        last is None or (last[:1].isdigit() and last not in ("0", *diagonal.values()))
    )


def _plain(grid: Grid, kept: list[int], ids: list[str] | None) -> _Frame:
    if _is_counted([grid.rows[index] for index in kept], ids):
        return _Frame(kept[1:], list(range(1, len(kept))), None, is_counted=True)
    has_headings, beside = _layout([grid.rows[index] for index in kept], ids)
    rows = kept[has_headings:]
    size = len(rows)
    _check_lengths(grid, rows, size + beside, size + beside, size)
    left = texts(grid, [grid.rows[index][0] for index in rows]) if beside else None
    above = texts(grid, _trimmed(grid.rows[kept[0]])[-size:]) if has_headings else None
    for labels in (left, above):
        if labels is not None and (len(labels) != size or "" in labels):
            raise grid.error(f"the matrix has {size} rows, but not as many labels: {listing(labels)}")
        _refuse_repeats(grid, labels or [])
    places = _partners(left, above) if left and above else range(size)
    columns = [place + beside for place in places if place is not None]
    if len(columns) < size:
        unpaired = sorted(set(left or ()) ^ set(above or ()))
        raise grid.error(f"these labels have a row or a column, but not both: {listing(unpaired)}")
    return _Frame(rows, columns, left or above)


def _is_counted(rows: list[Row], ids: list[str] | None) -> bool:
    """Whether its labels are those that pandas and R make up, and are not the ids."""
    if ids is None or len(rows) != len(ids) + 1 or any(len(row) != len(rows) for row in rows):
        return False
    corner, *top = (cell_text(cell).removeprefix("V") for cell in rows[0])
    left = [cell_text(row[0]) for row in rows[1:]]
    from_0, from_1 = (list(map(str, range(first, first + len(ids)))) for first in (0, 1))
    if corner or top != left or left not in (from_0, from_1):
        return False
    return {*ids}.isdisjoint(left) or (ids == from_1 and ids != _trimmed(rows[0])[1:])


def _partners(left: list[str], above: list[str]) -> Sequence[int | None]:
    """Each row's column. Headings that differ from the rows only in their case keep their order."""
    if {*left} != {*above} and list(map(folded, left)) == list(map(folded, above)):
        return range(len(left))
    return find_labels(left, above)


def _check_lengths(grid: Grid, rows: list[int], least: int, most: int, costs: int) -> None:
    for index in rows:
        row = grid.rows[index]
        if (len(row) < least and grid.delimiter is not None) or not is_blank(row[most:]):
            found = len(row) - most + costs
            raise grid.error(f"the matrix has {len(rows)} rows, but this one has {found} costs", index)


def _refuse_repeats(grid: Grid, labels: list[str]) -> None:
    if repeated := [label for label, count in Counter(labels).items() if count > 1]:
        raise grid.error(f"these labels repeat: {listing(repeated)}")


def _trimmed(cells: Row) -> list[str]:
    return list(map(cell_text, cells[: width(cells)]))


def _layout(rows: list[Row], ids: list[str] | None) -> tuple[bool, bool]:
    """Whether labels stand above, and whether beside: by their text or, for numbers, by the shape."""
    top, left = _trimmed(rows[0]), [cell_text(row[0]) for row in rows[1:]]
    widths = Counter(map(width, rows[1:] or rows))
    widest = max(
        size for size, count in widths.items() if 10 * count >= len(rows) - 1 or count == max(widths.values())
    )
    above = len(rows) > 1 and not all(map(is_cost, top[1:]))
    beside = not all(map(is_cost, left))
    if (len(rows) == widest > 1 or len(rows) == len(top) > 2) and _are_labels(rows, top, left, ids):
        return True, True
    above = above or (
        not beside and len(top) == widest == len(rows) - 1 and (ids is None or len(rows) != len(ids))
    )
    return above, beside or widest == len(rows) - above + 1


def _are_labels(rows: list[Row], top: list[str], left: list[str], ids: list[str] | None) -> bool:
    """A symmetric matrix without labels also has the same numbers in its first row and its first column."""
    if len(set(left)) < len(left) or set(top[-len(left) :]) != set(left):
        return False
    if len(rows[0]) == len(left) or not is_cost(top[0]):
        return True
    if ids is not None:
        return set(ids) <= set(left)
    if top[0]:
        return False
    counted = any(left == list(map(str, range(first, first + len(left)))) for first in (0, 1))
    second = [cell_text(row[1]) if len(row) > 1 else "" for row in rows]
    return counted or second[1] != "" or _trimmed(second) != _trimmed(rows[1])
