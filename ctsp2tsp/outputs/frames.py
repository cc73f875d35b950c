"""The route table in Python: as the kind of data frame that the stops came in, or else as dicts."""

from typing import Any

from ctsp2tsp.formats.tables.frames import frame_rows, is_pandas
from ctsp2tsp.formats.tables.headings import unused
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.result import Result
from ctsp2tsp.outputs.route_table import route_table
from ctsp2tsp.outputs.schedule import TimeText
from ctsp2tsp.outputs.way import find_way


def route_frame(instance: Instance, result: Result) -> Any:
    """A frame keeps its own columns with their types, its index and its geometry."""
    route = instance.route_of(result.tour)
    table = route_table(instance, route, find_way(instance, route), result.broken_rules, result.schedule)
    table = {
        heading: [str(cell) if isinstance(cell, TimeText) else cell for cell in column]
        for heading, column in table.items()
    }
    if instance.frame is None:
        return [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]
    own = frame_rows(instance.frame, route.tolist()) if instance.columns else None
    taken = [] if own is None else list(map(str, own.columns))
    added = {unused(heading, taken): table[heading] for heading in table if heading not in instance.columns}
    if is_pandas(instance.frame):
        return type(instance.frame)(added) if own is None else own.assign(**added)
    new = type(instance.frame)(added, strict=False)
    return new if own is None else own.hstack(new)
