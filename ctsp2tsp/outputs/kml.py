"""Routes as KML for Google My Maps and Google Earth: a folder for each, with its stops and its line."""

import html
from collections.abc import Iterable, Iterator
from pathlib import Path

from ctsp2tsp.outputs.markup import element, write_xml, xml_safe
from ctsp2tsp.outputs.trip import Trip, credit_of

_LINE_STYLE = '<Style id="route"><LineStyle><color>ffb4771f</color><width>4</width></LineStyle></Style>'


def write_kml(trips: Iterable[Trip], path: Path, *, title: str) -> None:
    write_xml(_lines(trips, title), path)


def _lines(trips: Iterable[Trip], title: str) -> Iterator[str]:
    yield '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>'
    yield element("name", title) + _description(credit_of(trips)) + _LINE_STYLE
    for trip in trips:
        yield f"<Folder>{element('name', trip.name)}{_description(trip.totals_in_words)}"
        yield from _stops(trip)
        if len(line := trip.line.tolist()) > 1:
            corners = " ".join(f"{longitude},{latitude}" for longitude, latitude in line)
            yield f"<Placemark>{element('name', trip.name)}<styleUrl>#route</styleUrl>"
            yield f"<LineString><tessellate>1</tessellate><coordinates>{corners}</coordinates></LineString>"
            yield "</Placemark>"
        yield "</Folder>"
    yield "</Document></kml>"


def _stops(trip: Trip) -> Iterator[str]:
    """A pin's name shows on the map and in the list, so it begins with the stop's place in the route."""
    assert trip.points is not None
    for row, (longitude, latitude) in enumerate(trip.points.tolist()):
        name = f"{row + 1}. {trip.ids[row]}" + (f" ({trip.arrivals[row]})" if trip.arrivals else "")
        yield f"<Placemark>{element('name', name)}<ExtendedData>"
        for heading, column in trip.table.items():
            value = element("value", "" if column[row] is None else str(column[row])) or "<value/>"
            yield f'<Data name="{html.escape(xml_safe(heading))}">{value}</Data>'
        yield f"</ExtendedData><Point><coordinates>{longitude},{latitude}</coordinates></Point></Placemark>"


def _description(text: str) -> str:
    """Viewers show a description as HTML."""
    return element("description", html.escape(text))
