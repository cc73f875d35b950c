"""Google's Distance Matrix API, in JSON or XML, and the route matrix of its Routes API."""

import re
from typing import Any

import numpy as np

from ctsp2tsp.formats.matrices.matrix import Matrix, Waypoints
from ctsp2tsp.formats.matrices.replies.parts import (
    UNITS,
    align_columns,
    chosen,
    engine_error,
    from_cells,
    from_rows,
)
from ctsp2tsp.formats.xml import Element

XML_ROOT = "<DistanceMatrixResponse"

_ELEMENT_KEYS = {"originIndex", "destinationIndex", "origin_index", "destination_index", "distanceMeters"}
_FIELDS = {
    "durations": ("duration_in_traffic", "duration", "staticDuration", "static_duration"),
    "distances": ("distance", "distanceMeters", "distance_meters"),
}
_LAT_LON = re.compile(r"(-?\d+\.\d+), ?(-?\d+\.\d+)")
_ROUTE_EXISTS = ("ROUTE_EXISTS", 1)  # by name, or by number as the client libraries give it


def recognises(document: dict[str, Any]) -> bool:
    rows = document.get("rows")
    has_elements = isinstance(rows, list) and any(isinstance(row, dict) and "elements" in row for row in rows)
    return has_elements or bool(document.keys() & {"origin_addresses", "error_message"})


def read(document: dict[str, Any], measure: str | None) -> Matrix:
    if document.get("status", "OK") != "OK":
        raise engine_error(document["status"], document.get("error_message"))
    rows = [row["elements"] for row in document["rows"]]
    name, fields = _measure([element for row in rows for element in row], measure)
    values = [
        [
            _first(element, fields, {}).get("value") if element.get("status", "OK") == "OK" else None
            for element in row
        ]
        for row in rows
    ]
    matrix = Matrix(from_rows(values), unit=UNITS[name])
    origins, destinations = (
        document.get(f"{side}_addresses") or document.get(f"{side}Addresses")
        for side in ("origin", "destination")
    )
    if origins and destinations and len(origins) == len(rows):
        align_columns(matrix, list(map(str, origins)), list(map(str, destinations)))
        matrix.addresses = list(map(str, origins))
        matrix.waypoints = _places_in(matrix.addresses)
    return matrix


def _places_in(addresses: list[str]) -> Waypoints | None:
    """Where Google knows no address, it gives back the latitude and longitude that it was asked for."""
    places = [(found[2], found[1]) for address in addresses if (found := _LAT_LON.fullmatch(address))]
    if len(places) < len(addresses):
        return None
    return Waypoints(from_rows(places), np.full(len(places), np.nan))


def from_xml(root: Element) -> dict[str, Any]:
    """The JSON reply that says the same."""
    rows = [
        [
            {part.tag: {"value": part.findtext("value")} if len(part) else part.text for part in element}
            for element in row.iter("element")
        ]
        for row in root.iter("row")
    ]
    return {
        **{key: root.findtext(key) for key in ("status", "error_message")},
        **{
            f"{side}_addresses": [node.text for node in root.iter(f"{side}_address")]
            for side in ("origin", "destination")
        },
        "rows": [{"elements": elements} for elements in rows],
    }


def are_route_elements(document: list[Any]) -> bool:
    return any(isinstance(entry, dict) and entry.keys() & _ELEMENT_KEYS for entry in document[:10])


def read_route_elements(elements: list[dict[str, Any]], measure: str | None) -> Matrix:
    """They come in any order, and leave out a field that is 0."""
    name, fields = _measure(elements, measure)
    pairs = [
        (
            _first(element, ("originIndex", "origin_index"), 0),
            _first(element, ("destinationIndex", "destination_index"), 0),
        )
        for element in elements
    ]
    amounts = [_amount(element, fields) for element in elements]
    # Without `condition` in the field mask, a pair without a route has only its indices.
    told = any("condition" in element for element in elements)
    for place, element in enumerate(elements):
        has_route = element.get("condition") in _ROUTE_EXISTS or (not told and _has_costs(element))
        if (element.get("status") or {}).get("code") or not has_route:
            amounts[place] = np.nan
    fallbacks = (bool(_first(element, ("fallbackInfo", "fallback_info"), None)) for element in elements)
    remark = "were computed in a simpler way than was asked for (fallbackInfo)"
    return Matrix(
        from_cells(pairs, amounts), unit=UNITS[name], marked={remark: from_cells(pairs, fallbacks) > 0}
    )


def _measure(elements: list[dict[str, Any]], measure: str | None) -> tuple[str, tuple[str, ...]]:
    keys = {key for element in elements for key in element}
    return chosen({name: fields for name, fields in _FIELDS.items() if keys & {*fields}}, measure)


def _first(element: dict[str, Any], fields: tuple[str, ...], default: Any) -> Any:
    return next((element[field] for field in fields if field in element), default)


def _has_costs(element: dict[str, Any]) -> bool:
    return any(field in element for fields in _FIELDS.values() for field in fields)


def _amount(element: dict[str, Any], fields: tuple[str, ...]) -> float:
    """A duration is text such as "160s", or seconds and nanoseconds."""
    value = _first(element, fields, 0)
    if isinstance(value, dict):
        return float(value.get("seconds", 0)) + float(value.get("nanos", 0)) / 1e9
    return np.nan if value is None else float(str(value).removesuffix("s"))
