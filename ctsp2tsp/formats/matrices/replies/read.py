"""A matrix in JSON: an engine's reply, a list of rows, or a list of records with from and to."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from ctsp2tsp.formats.matrices.grid import laid_out
from ctsp2tsp.formats.matrices.matrix import Matrix
from ctsp2tsp.formats.matrices.pairs import end_columns
from ctsp2tsp.formats.matrices.replies import google, graphhopper, here, osrm, valhalla
from ctsp2tsp.formats.matrices.replies.parts import engine_error, from_rows
from ctsp2tsp.formats.options import ReadOptions
from ctsp2tsp.formats.source import Source
from ctsp2tsp.formats.tables.grid import Grid
from ctsp2tsp.formats.xml import xml_tree
from ctsp2tsp.text import listing

_Reader: TypeAlias = Callable[[Any, str | None], Matrix]
_KEYS_OF_STOPS = {"lat", "latitude", "x", "zone", "cluster"}  # which may have a start and an end too
_ENGINES = (valhalla, here, google, graphhopper, osrm)  # the last takes any `durations` or `distances`


def is_router_reply(source: Source) -> bool:
    """Or any other matrix in JSON, as against a list of stops."""
    if source.is_xml:
        return google.XML_ROOT in source.text[:1000]
    if not source.is_json or '"Feature' in source.text:
        return False
    document = source.json()
    if isinstance(document, dict) and "stops" in document:
        return False
    return _reader(document) is not None or _are_rows(document) or _are_pairs(document)


def reply_matrix(source: Source, options: ReadOptions) -> Matrix:
    document: Any = None if source.is_xml else source.json()
    if source.is_xml and is_router_reply(source):
        document = google.from_xml(xml_tree(source))
    if _are_pairs(document) and not google.are_route_elements(document):
        return laid_out(_pairs_grid(source, document), options, None)
    try:
        if _are_rows(document):
            return Matrix(from_rows(document))
        if reader := _reader(document):
            return _finished(reader(document, options.measure), options.measure)
    except ValueError as error:
        raise source.error(str(error)) from error
    except (
        TypeError,
        LookupError,
        AttributeError,
        OverflowError,
    ) as error:
        raise source.error(
            "this looks like a routing engine's reply, but is damaged or incomplete"
        ) from error
    first = document[0] if isinstance(document, list) and document else document
    raise source.error(
        "this is neither rows nor a reply of OSRM, openrouteservice, Valhalla, GraphHopper, Google or HERE"
        + (f"; its keys are {listing(list(first))}" if isinstance(first, dict) else "")
    )


def _reader(document: Any) -> _Reader | None:
    if isinstance(document, list):
        if any(isinstance(entry, dict) and entry.keys() == {"error"} for entry in document):
            return _refuse
        return google.read_route_elements if google.are_route_elements(document) else None
    if not isinstance(document, dict):
        return None
    has_code = document.get("code", "Ok") != "Ok" and document.keys() <= {"code", "message", "data_version"}
    if has_code or document.get("error"):
        return _refuse
    return next((engine.read for engine in _ENGINES if engine.recognises(document)), None)


def _refuse(document: Any, measure: str | None) -> Matrix:
    if isinstance(document, list):
        document = next(entry for entry in document if isinstance(entry, dict) and "error" in entry)
    error = document.get("error") or document
    if isinstance(error, dict):
        raise engine_error(error.get("code"), error.get("message") or error.get("title"))
    raise engine_error(error, document.get("error_description"))


def _finished(matrix: Matrix, measure: str | None) -> Matrix:
    failed = ~np.isfinite(matrix.values) & ~(matrix.values < 0)
    matrix.values[failed] = np.inf
    matrix.marked["have no route in the reply, and may not be used"] = failed
    if measure is None and matrix.unit == "metres":
        matrix.warnings.append("it has no durations, so the costs are its distances")
    return matrix


def _are_rows(document: Any) -> bool:
    return isinstance(document, list) and not any(isinstance(row, dict) for row in document[:1])


def _are_pairs(document: Any) -> bool:
    is_records = (
        isinstance(document, list) and document and all(isinstance(entry, dict) for entry in document)
    )
    if not is_records or _KEYS_OF_STOPS & {key.lower() for key in document[0]}:
        return False
    return end_columns(list(document[0])) is not None


def _pairs_grid(source: Source, records: list[dict[str, Any]]) -> Grid:
    keys = list(dict.fromkeys(key for record in records for key in record))
    rows = [
        [str(cell) if isinstance(cell, dict | list | bool) else cell for cell in map(record.get, keys)]
        for record in records
    ]
    return Grid(source.name, [keys, *rows], unit="record", first_number=0)
