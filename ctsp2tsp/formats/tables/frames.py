"""A data frame as a grid of plain Python values, by the frame's own methods. Its rows count from 0."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ctsp2tsp.formats.source import Source
from ctsp2tsp.formats.tables.crs import PLANE
from ctsp2tsp.formats.tables.geojson import features_grid
from ctsp2tsp.formats.tables.grid import Grid, Row, is_blank
from ctsp2tsp.formats.tables.headings import candidates, distinct


def is_pandas(frame: Any) -> bool:
    """Or of GeoPandas, as against polars."""
    return hasattr(frame, "iloc")


def frame_rows(frame: Any, positions: Sequence[int]) -> Any:
    """A frame of the same kind with these rows."""
    return frame.iloc[list(positions)] if is_pandas(frame) else frame[list(positions)]


def table_of_frame(source: Source) -> Grid:
    frame = source.frame
    headings, columns = _columns(frame)
    if is_pandas(frame) and _has_labels(frame):
        has_ids = "id" in candidates(headings, {})
        index = frame.index.to_frame(index=False)
        for name, cells in reversed(list(zip(frame.index.names, _columns(index)[1], strict=True))):
            if name not in headings:
                headings.insert(0, name or ("index" if has_ids else "id"))
                columns.insert(0, cells)
    if getattr(type(frame), "crs", None) and frame.active_geometry_name in headings:
        return replace(_located(source, headings, columns), frame=frame)
    rows: list[Row] = [headings, *(() if is_blank(row) else row for row in zip(*columns, strict=True))]
    return Grid(source.name, rows, first_number=-1, is_keyed=True, frame=frame)


def matrix_of_frame(source: Source, ids: list[str] | None) -> Grid:
    """Labels that the library made up are left out, unless they are the stops' ids."""
    frame = source.frame
    headings, columns = _columns(frame)
    counted = list(map(str, range(len(frame))))
    texts = [str(heading).removeprefix("column_") for heading in headings]
    index = list(map(str, frame.index)) if is_pandas(frame) else counted
    if texts == index == counted and not (is_pandas(frame) and set(ids or ()) == set(counted)):
        return Grid(source.name, list(zip(*columns, strict=True)), first_number=0)
    if is_pandas(frame) and (_has_labels(frame) or set(texts) == set(index)):
        labels = _columns(frame.index.to_frame(index=False))[1]
        headings = [*(name or "" for name in frame.index.names), *headings]
        columns = labels + columns
    return Grid(source.name, [headings, *zip(*columns, strict=True)], first_number=-1)


def _has_labels(frame: Any) -> bool:
    """Whether the index of pandas says more than where the rows once stood."""
    return any(frame.index.names) or frame.index.dtype.kind not in "iu"


def _columns(frame: Any) -> tuple[list[Any], list[list[Any]]]:
    """The headings and the columns, with None for every kind of missing value."""
    if not is_pandas(frame):
        columns = [[None if cell != cell else cell for cell in column.to_list()] for column in frame]
        return list(frame.columns), columns
    headings = [" ".join(map(str, name)) if isinstance(name, tuple) else name for name in frame.columns]
    return headings, [
        [
            None if missing else _plain(cell)
            for cell, missing in zip(column.tolist(), column.isna(), strict=True)
        ]
        for _, column in frame.items()
    ]


def _plain(cell: Any) -> Any:
    return cell.tolist() if isinstance(cell, np.ndarray | np.generic) else cell


def _located(source: Source, headings: list[Any], columns: list[list[Any]]) -> Grid:
    """Points without a coordinate system are plain x and y."""
    frame = source.frame
    place = headings.index(frame.active_geometry_name)
    shapes = columns.pop(place)
    keys = distinct(headings[:place] + headings[place + 1 :])
    features = [
        {
            "geometry": getattr(shape, "__geo_interface__", None),
            "properties": dict(zip(keys, row, strict=True)),
        }
        for shape, *row in zip(shapes, *columns, strict=True)
    ]
    if frame.crs is not None:
        return features_grid(source, features, {"crs": frame.crs.to_string()}, "row", first=0)
    grid = features_grid(source, features, {"crs": PLANE}, "row", first=0)
    grid.implied = {}
    return grid
