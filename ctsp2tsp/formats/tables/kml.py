"""The placemarks of a KML file as a grid. Its folders, which My Maps calls layers, are the zones."""

import re
from typing import Any

from ctsp2tsp.formats.source import Source
from ctsp2tsp.formats.tables.geojson import features_grid
from ctsp2tsp.formats.tables.grid import Grid, cell_text
from ctsp2tsp.formats.tables.headings import candidates, distinct
from ctsp2tsp.formats.tables.records import Record
from ctsp2tsp.formats.xml import Element
from ctsp2tsp.text import listing

_ELEMENTS = ("name", "address", "description")
_SHAPES = ("LineString", "LinearRing", "Polygon", "Track", "Model")
# My Maps tells its pins and its lines of directions by their styles, and writes the number 12 as 12.0.
_PIN, _DIRECTIONS = "#icon-", "#line-1267FF-5000"
_WHOLE_NUMBER = re.compile(r"-?\d+\.0|-?\d\.\d+E\d\d?")


def kml_grid(source: Source, root: Element) -> Grid:
    placemarks = list(root.iter("Placemark"))
    if not placemarks:
        hint = "; it only links to a map, so export that again without 'Keep data up to date'"
        raise source.error("there are no placemarks in it" + hint * bool(root.findall(".//NetworkLink")))
    directions = [folder for folder in root.iter("Folder") if _holds_directions(folder)]
    turns = {placemark for folder in directions for placemark in folder.iter("Placemark")}
    if all(placemark in turns or placemark.find(".//Point") is None for placemark in placemarks):
        directions, turns = [], set()
    placemarks = [placemark for placemark in placemarks if placemark not in turns]

    records, folders = _records(placemarks), _folders(root)
    keys = list({key: None for record in records for key in record})
    heading = distinct([*keys, "folder"])[-1]
    features, zones = [], set()
    for placemark, record in zip(placemarks, records, strict=True):
        geometry = _geometry(placemark)
        if placemark in folders:
            record[heading] = folders[placemark]
        if geometry is None or geometry["type"] != "LineString":
            zones.add(folders.get(placemark))
        features.append({"properties": record, "geometry": geometry})
    grid = features_grid(source, features, {}, "placemark")
    if directions:
        names = listing([repr(folder.findtext("name")) for folder in directions])
        grid.warn(f"its layers of directions are left out: {names}")
    roles = candidates(grid.rows[0], {})
    if len(zones) > 1 and not roles.keys() & {"cluster", "priority"}:
        grid.implied["cluster"] = heading
    elif len(zones) > 1:
        column = grid.rows[0][(roles.get("cluster") or roles["priority"])[0]]
        grid.doubts["cluster"] = (
            f"the stops are grouped by {column!r}, not by its folders; see --cluster-column {heading!r}"
        )
    return grid


def _holds_directions(folder: Element) -> bool:
    return folder.findtext("Placemark[1]/styleUrl", "").strip().startswith(_DIRECTIONS)


def _folders(root: Element) -> dict[Element, str]:
    """The innermost folder of each placemark, by a name that no other folder has."""
    folders = [folder for folder in root.iter("Folder") if folder.findall("Placemark")]
    names = distinct([cell_text(folder.findtext("name")) or "folder" for folder in folders])
    return {
        placemark: name
        for folder, name in zip(folders, names, strict=True)
        for placemark in folder.findall("Placemark")
    }


def _records(placemarks: list[Element]) -> list[Record]:
    """Where the data has a column called like an element, the column keeps that heading."""
    data = list(map(_data, placemarks))
    taken = {key for record in data for key in record}
    headings = {tag: f"placemark {tag}" if tag in taken else tag for tag in _ELEMENTS}
    return [
        {key: text.strip() for tag, key in headings.items() if (text := placemark.findtext(tag))} | own
        for placemark, own in zip(placemarks, data, strict=True)
    ]


def _data(placemark: Element) -> Record:
    record: Record = {}
    is_from_my_maps = placemark.findtext("styleUrl", "").strip().startswith(_PIN)
    for element in placemark.findall("ExtendedData//*[@name]"):
        text = element.findtext("value", element.text or "").strip()
        is_whole = is_from_my_maps and _WHOLE_NUMBER.fullmatch(text) and float(text).is_integer()
        record[element.attrib["name"]] = int(float(text)) if is_whole else text
    return record


def _geometry(placemark: Element) -> dict[str, Any] | None:
    """As GeoJSON has it. A point beside a shape only places the shape's label."""
    if any(element.tag in _SHAPES for element in placemark.iter()):
        return {"type": "LineString"}
    texts = [element.text or "" for element in placemark.findall(".//Point/coordinates")]
    points = [re.split(r"\s*,\s*", text.strip()) for text in texts if text.strip()]
    if any(len(point) > 3 for point in points):  # such as with decimal commas
        return {"type": "unreadable"}
    return {"type": "MultiPoint", "coordinates": points} if points else None
