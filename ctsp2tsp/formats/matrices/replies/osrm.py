"""OSRM's table, and openrouteservice's matrix, which follows it."""

from typing import Any

import numpy as np

from ctsp2tsp.formats.matrices.matrix import Matrix, Waypoints
from ctsp2tsp.formats.matrices.replies.parts import UNITS, chosen, from_rows, listed_names, located

_ROUNDING = 1  # so little below 0 is not worth a word
_NO_ROUTE = -1  # as scripts write it, so it must not pass for a short leg


def recognises(document: dict[str, Any]) -> bool:
    return "durations" in document or "distances" in document or document.get("code") == "Ok"


def read(document: dict[str, Any], measure: str | None) -> Matrix:
    if document.keys() & {"routes", "trips"}:
        raise ValueError("this is a route, not a matrix; ask the table service")
    name, rows = chosen(document, measure)
    values = from_rows(rows)
    values[(values < 0) & (values > -_ROUNDING)] = 0
    query = (document.get("metadata") or {}).get("query") or {}
    # Anyone may call a table "distances", and openrouteservice offers kilometres and miles.
    is_standard = document.keys() & {"code", "sources", "metadata"} and (
        name == "durations" or query.get("units", "m") == "m"
    )
    matrix = Matrix(values, unit=UNITS[name] if is_standard else None)
    if "sources" in document or "code" in document:  # OSRM does this between stops on one stretch of road
        negative = (values < 0) & (values != _NO_ROUTE)
        values[negative] = 0
        matrix.marked["have a cost below 0 in the reply, which is taken as 0"] = negative
    if estimates := document.get("fallback_speed_cells"):
        cells = np.zeros(values.shape, dtype=bool)
        cells[*np.array(estimates).T] = True
        matrix.marked["have no road, and their costs are estimates from the straight line"] = cells
    located(matrix, document, "destinations")
    matrix.addresses = listed_names(document, len(values))
    if "locations" in query:
        _use_places_as_asked(matrix, query)
    return matrix


def _use_places_as_asked(matrix: Matrix, query: dict[str, Any]) -> None:
    sources = query.get("sources", ["all"])
    places = from_rows(query["locations"])[slice(None) if "all" in sources else list(map(int, sources)), :2]
    if len(places) == len(matrix.values):
        moved = matrix.waypoints.moved if matrix.waypoints else np.full(len(places), np.nan)
        matrix.waypoints = Waypoints(places, moved, as_asked=True)
