"""A tour as a table whose rows are in visiting order, such as the route that `solve` writes."""

import re
from dataclasses import replace

from ctsp2tsp.errors import InputError
from ctsp2tsp.formats.source import Source
from ctsp2tsp.formats.tables.grid import Grid, cell_text
from ctsp2tsp.formats.tables.headings import unused
from ctsp2tsp.formats.tables.sheet import Sheet, find_sheet, read_grids
from ctsp2tsp.formats.tours.layouts import Listed, plain_layout
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.text import listing

_SEQUENCE = re.compile(r"(sequence|seq)(_\d+)?", re.IGNORECASE)
_WAYPOINT = re.compile(r"<wpt\b(?:[^>]*/>|.*?</wpt>)", re.DOTALL)


def route_table_layout(source: Source, instance: Instance) -> Listed | None:
    """None if the file is text without headings."""
    if source.is_workbook:
        return _best_sheet(source, instance)
    if source.is_xml and "<rtept" in source.text:  # only a route's points have an order
        source = Source(source.name, _WAYPOINT.sub("", source.text).encode())
    elif source.is_text and not source.is_json and not source.is_xml and _begins_with_stops(source, instance):
        return None
    for chosen in _namings(instance):
        sheet = find_sheet(read_grids(source, chosen, None), chosen)
        if sheet and "id" in sheet.roles:
            break
    return _from_sheet(sheet, instance) if sheet else None


def _namings(instance: Instance) -> list[dict[str, str]]:
    """Stops that were numbered have their numbers under a heading that their own table lacks."""
    return [{"id": instance.id_heading or unused("id", instance.columns)}, {}]


def _best_sheet(source: Source, instance: Instance) -> Listed:
    """The one that names the most stops; of equals, one that numbers them in sequence."""
    found, faults = [], []
    for grid in read_grids(source, {}, None):
        sheets = (find_sheet([grid], chosen) for chosen in _namings(instance))
        try:
            sheet = next((sheet for sheet in sheets if sheet and "id" in sheet.roles), None)
            listed = _from_sheet(sheet, instance) if sheet else _from_cells(grid, instance)
        except InputError as error:
            faults.append(error)
            continue
        named = len({*instance.route_of(listed.words).tolist()} - {-1})
        found.append(((named, bool(sheet and _sequence(sheet))), grid.title, listed))
    if not found:
        raise faults[0] if faults else source.error("there is no tour in it")
    merit, title, listed = max(found, key=lambda entry: entry[0])
    rivals = [repr(other) for score, other, _ in found if score == merit and other != title]
    doubts = [f"the tour is taken from the sheet {title!r}, not {listing(rivals)}"] * bool(rivals)
    doubts += [f"left out: {fault}" for fault in faults if "formula" in str(fault)]
    return replace(listed, doubts=(*listed.doubts, *doubts))


def _from_cells(grid: Grid, instance: Instance) -> Listed:
    """One row or one column, without a heading."""
    grid.refuse_unsaved()
    rows = [cells for row in grid.rows if (cells := [text for text in map(cell_text, row) if text])]
    if not rows or (len(rows) > 1 and max(map(len, rows)) > 1):
        raise _no_ids(grid, instance)
    return plain_layout(Source(grid.name, "\n".join(text for row in rows for text in row).encode()), instance)


def _no_ids(grid: Grid, instance: Instance) -> InputError:
    return grid.error(f"it has no column {instance.id_heading or 'id'!r} with the stops' ids")


def _from_sheet(sheet: Sheet, instance: Instance) -> Listed:
    if "id" not in sheet.roles:
        raise _no_ids(sheet.grid, instance)
    typed = sheet.texts(sheet.roles["id"][0])
    unguarded = list(sheet.grid.unguarded(typed))
    words = max(unguarded, typed, key=lambda ids: len(instance.index_by_id.keys() & ids))
    doubts = []
    if (numbers := _sequence(sheet)) != sorted(numbers):
        doubts.append("its rows are not in the order of their sequence numbers; going by the rows")
    if sheet.grid.hidden_rows.intersection(sheet.rows):
        doubts.append("its hidden or filtered rows are read too")
    return Listed(list(filter(None, words)), numberings=("ids",), doubts=tuple(doubts))


def _begins_with_stops(source: Source, instance: Instance) -> bool:
    line = source.text[:2000].lstrip().partition("\n")[0].strip()
    words = re.split(r"[\s,;]+", line)
    known = sum(word in instance.index_by_id or word.isdecimal() for word in words)
    return line in instance.index_by_id or known > len(words) / 2


def _sequence(sheet: Sheet) -> list[int]:
    columns = [column for column, heading in enumerate(sheet.headings) if _SEQUENCE.fullmatch(heading)]
    texts = map(cell_text, sheet.columns[columns[-1]] if columns else ())
    return [int(text) for text in texts if text.isdecimal() and len(text) < 19]
