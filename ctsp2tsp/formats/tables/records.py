"""Records with keys, such as a JSON list of objects, as a grid."""

from collections.abc import Iterator, Sequence
from typing import Any

from ctsp2tsp.formats.source import Source
from ctsp2tsp.formats.tables.grid import Grid
from ctsp2tsp.text import listing

Record = dict[str, Any]


def keyed_grid(source: Source, unit: str, records: Sequence[Record | None], first: int = 1) -> Grid:
    """None stands for a record that is no stop. Messages count the records from `first`."""
    keys = list({key: None for record in records if record for key in record})
    rows = [[] if record is None else [_cell(record.get(key)) for key in keys] for record in records]
    return Grid(source.name, [keys, *rows], unit=unit, first_number=first - 1, is_keyed=True)


def records_grid(source: Source) -> Grid:
    document = source.json()
    records = _records(document)
    if records is None:
        seen = f"; its keys are {listing(list(document))}" if isinstance(document, dict) and document else ""
        raise source.error(
            "this JSON is neither one list of stops, nor a GeoJSON FeatureCollection, nor a routing "
            f"engine's matrix{seen}"
        )
    for number, record in enumerate(records, 1):
        if not isinstance(record, dict):
            raise source.error(f"record {number} is not an object with keys, as the first is")
    grid = keyed_grid(source, "record", [dict(_flattened(record)) for record in records])
    if isinstance(document, dict) and (
        others := [
            key for key, value in document.items() if value is not records and isinstance(value, dict | list)
        ]
    ):
        grid.warn(f"only its list of stops is read, and not {listing(others)}")
    return grid


def _records(document: Any) -> list[Any] | None:
    """The list itself, or the only such list among an object's members."""
    members = document.values() if isinstance(document, dict) else [document]
    lists = [value for value in members if isinstance(value, list) and value and isinstance(value[0], dict)]
    return lists[0] if len(lists) == 1 else None


def _flattened(record: Record) -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, dict) and value:
            yield from ((f"{key}.{inner}", cell) for inner, cell in value.items())
        else:
            yield key, value


def _cell(value: Any) -> Any:
    return None if value != value else value  # pandas writes NaN for an empty cell
