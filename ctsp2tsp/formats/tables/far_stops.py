"""Stops that lie so far from the others that their coordinates are probably wrong."""

import numpy as np

from ctsp2tsp.formats.tables.columns import Columns
from ctsp2tsp.model.arrays import Floats, Ints
from ctsp2tsp.model.distances import METRICS
from ctsp2tsp.model.streets import format_metres
from ctsp2tsp.text import clean_label, listing

_SAMPLE = 1000
# A stop is far if it lies this many metres beyond the nearer ones, and so many times as far out.
_ANOTHER_REGION = (100_000, 10)
_ANOTHER_CONTINENT = (2_000_000, 3)
_ON_A_PLANE = (0, 100)
_FEWEST_ON_A_PLANE = 6  # only the other stops give a plane its scale


def warn_of_far_stops(table: Columns, places: Floats, *, geographic: bool) -> None:
    """`places` has longitude and latitude, or x and y. A depot may well lie in another region."""
    if not geographic and len(places) < _FEWEST_ON_A_PLANE:
        return
    named = _warn_of_known_mistakes(table, places) if geographic else []
    sample = places[:: len(places) // _SAMPLE + 1]
    if geographic:
        longitudes = (sample[:, 0] - sample[0, 0] + 180) % 360 - 180 + sample[0, 0]  # across the date line
        centre = np.array([np.median(sample[:, 1]), np.median(longitudes)])
        distances = METRICS["GREAT_CIRCLE"].distance(places[:, ::-1], centre)
    else:
        distances = np.hypot(*(places - np.median(sample, axis=0)).T)
    depots = set(map(clean_label, table.options.depots))
    abroad = _beyond(distances, *_ANOTHER_CONTINENT).tolist() if geographic else []
    away = _beyond(distances, *(_ANOTHER_REGION if geographic else _ON_A_PLANE)).tolist()
    far = {*abroad, *(record for record in away if _name(table, record) not in depots)} - {*named}
    if stops := [
        f"{_name(table, record)} ({table.sheet.place(record)}, "
        f"{format_metres(distances[record]) if geographic else format(distances[record], 'g')} away)"
        for record in sorted(far, key=lambda record: -distances[record])
    ]:
        table.warn(f"far from the other stops, so check their coordinates: {listing(stops)}")


def _beyond(distances: Floats, gap: float, ratio: float) -> Ints:
    """The records past the first such gap. They are at most a third, since more are a district."""
    if distances.max() <= ratio * np.median(distances):  # as nearly always, so a large table is not sorted
        return np.empty(0, np.int64)
    order = np.argsort(distances)
    outer = order[len(order) - len(order) // 3 - 1 :]
    nearer, farther = distances[outer[:-1]], distances[outer[1:]]
    is_gap = (farther > nearer + gap) & (farther > ratio * nearer) & (nearer + gap > 0)
    return outer[1:][np.logical_or.accumulate(is_gap)]


def _name(table: Columns, record: int) -> str:
    sheet = table.sheet
    return ("id" in table and sheet.label(sheet.roles["id"][0], record)) or str(sheet.numbers[record])


def _warn_of_known_mistakes(table: Columns, places: Floats) -> list[int]:
    """A geocoder that fails gives 0, 0, and a place typed by hand may have its two numbers swapped."""
    sample = places[:: len(places) // _SAMPLE + 1]
    centre = np.median(sample, axis=0)
    reach = 1 + 5 * np.median(np.abs(sample - centre).max(axis=1))  # in degrees
    far = np.flatnonzero((np.abs(places - centre) > 2 * reach).any(axis=1))
    swapped = np.abs(places[far, ::-1] - centre).max(axis=1) < reach
    mistakes = {
        "at 0, 0, as if the address was not found": far[~places[far].any(axis=1)],
        "as if latitude and longitude were swapped": far[swapped],
    }
    for mistake, records in mistakes.items():
        if rows := [table.sheet.place(record) for record in records.tolist()]:
            table.warn(f"far from the other stops, {mistake}: {listing(rows)}")
    return [record for records in mistakes.values() for record in records.tolist()]
