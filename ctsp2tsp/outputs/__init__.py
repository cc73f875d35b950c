"""Write a result in the format that the file's extension names.

Imports `formats` and `model`.
"""

import json
from collections.abc import Iterable
from pathlib import Path

from ctsp2tsp.atomic import StrPath, replacing
from ctsp2tsp.errors import InputError, import_extra
from ctsp2tsp.formats.tours.files import write_tour
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.result import Result
from ctsp2tsp.outputs import geojson, gpx, kml, spreadsheet
from ctsp2tsp.outputs.plot import DRAWING_SUFFIXES, check_drawing, draw
from ctsp2tsp.outputs.plot.tiles import choose_tiles
from ctsp2tsp.outputs.trip import plan_trip

RESULT_SUFFIXES = (".tour", ".json", ".csv", ".tsv", ".xlsx", ".geojson", ".gpx", ".kml", *DRAWING_SUFFIXES)


def check_result_outputs(instance: Instance, paths: Iterable[StrPath]) -> None:
    """Refuse now what could not be written after solving."""
    for path in paths:
        suffix = Path(path).suffix.lower()
        if suffix not in RESULT_SUFFIXES:
            raise InputError(f"cannot write {path}: the extension must be one of {' '.join(RESULT_SUFFIXES)}")
        if suffix in DRAWING_SUFFIXES:
            check_drawing(instance, path)
        else:
            check_fit(path, instance.n, placed=instance.positions is not None, geographic=instance.geographic)


def check_fit(path: StrPath, stops: int, *, placed: bool, geographic: bool) -> None:
    """Refuse a kind of file that cannot hold such stops."""
    suffix = Path(path).suffix.lower()
    if suffix == ".geojson" and not placed:
        raise InputError(f"cannot write {path}: the stops have no coordinates")
    if suffix in (".gpx", ".kml") and not (placed and geographic):
        raise InputError(
            f"cannot write {path}: {suffix[1:].upper()} needs the latitude and longitude of the stops"
        )
    if suffix == ".xlsx":
        import_extra("openpyxl", "xlsx", f"writing {path}")
        if stops > spreadsheet.SHEET_ROWS:
            raise InputError(f"cannot write {path}: a sheet holds {spreadsheet.SHEET_ROWS:,} stops; use .csv")


def write_result(
    instance: Instance,
    result: Result,
    path: StrPath,
    *,
    tiles: str | None = None,
    tiles_credit: str | None = None,
) -> list[str]:
    """Write a route in the format that the file's extension names. The file is replaced in one step.

    Args:
        instance: The problem.
        result: What `solve` returned for it.
        path: The file: .csv, .tsv, .xlsx, .html, .png, .svg, .gpx, .kml, .geojson, .json or .tour.
        tiles: The address of a tile server, with {z}, {x} and {y}, as the background of an .html page.
        tiles_credit: Whose map those tiles show.

    Returns:
        Warnings, such as that the file lacks the streets because they could not be fetched.

    Raises:
        InputError: The file cannot be written, or its format cannot hold these stops.

    Examples:
        >>> instance = ctsp2tsp.read("instances/deliveries.csv", start="DEPOT")
        >>> ctsp2tsp.write_result(instance, ctsp2tsp.solve(instance), "route.csv")
        []
    """
    check_result_outputs(instance, [path])
    suffix = Path(path).suffix.lower()
    if suffix == ".tour":
        write_tour(instance, result, path)
    elif suffix == ".json":
        with replacing(path) as draft:
            draft.write_text(json.dumps(result.to_dict()) + "\n", encoding="utf-8")
    elif suffix in DRAWING_SUFFIXES:
        return draw(instance, result.tour, result, path, choose_tiles(tiles, tiles_credit))
    else:
        return _write_trip(instance, result, path, suffix)
    return []


def _write_trip(instance: Instance, result: Result, path: StrPath, suffix: str) -> list[str]:
    trip = plan_trip(instance.name, instance, result)
    warnings = list(trip.way.warnings)
    with replacing(path) as draft:
        if suffix == ".geojson":
            geojson.write_route(instance, trip, draft)
        elif suffix == ".gpx":
            warnings += gpx.write_gpx([trip], draft, title=trip.name)
        elif suffix == ".kml":
            kml.write_kml([trip], draft, title=trip.name)
        else:
            spreadsheet.write_rows(
                list(trip.table), lambda: zip(*trip.table.values(), strict=True), draft, suffix
            )
    return warnings
