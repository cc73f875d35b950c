"""OSRM's table, route and nearest services, in pieces that shrink until they fit the server's limits."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ctsp2tsp.errors import InputError, SolverError
from ctsp2tsp.model.arrays import Floats, Ints
from ctsp2tsp.model.limits import MAX_MAGNITUDE
from ctsp2tsp.model.streets import Leg
from ctsp2tsp.progress import step
from ctsp2tsp.roads.client import RATE_SETTING, Client, RefusalError
from ctsp2tsp.roads.travel import Travel

_BLOCKS_WITHOUT_PROGRESS = 4
_SECONDS_WITHOUT_NOTICE = 30


class RoadTable(NamedTuple):
    matrices: dict[str, Floats]  # of durations, or of distances too; NaN where no road leads
    snapped: Floats  # the metres from each place to where the router put it


class Services:
    def __init__(self, client: Client, travel: Travel, table_side: int = 100) -> None:
        self._client = client
        self._travel = travel
        self._table_side = table_side  # 100 is OSRM's default limit
        self._legs_at_once = 100

    def table(self, places: Floats, measure: str) -> RoadTable:
        """`measure` is durations or distances. Distances come with the durations of the same ways."""
        measures = list(dict.fromkeys([measure, "durations"]))
        if len(places) == 1:  # too few for the table service
            return RoadTable(
                dict.fromkeys(measures, np.zeros((1, 1))), np.array([self.metres_to_any_road(places[0])])
            )
        while True:
            try:
                return self._table_in_blocks(places, measures)
            except RefusalError as refusal:
                side = min(self._table_side, len(places))
                if refusal.code != "TooBig" or side == 1:
                    raise
                self._table_side = side // 2

    def legs(self, places: Floats) -> list[Leg | None]:
        legs: list[Leg | None] = []
        while len(legs) < len(places) - 1:
            piece = len(legs) + _even_pieces(len(places) - 1 - len(legs), self._legs_at_once)[0]
            try:
                legs += self._route(places[piece[0] : piece[-1] + 2])
            except RefusalError as refusal:
                if refusal.code != "TooBig" or len(piece) == 1:
                    raise
                self._legs_at_once = len(piece) // 2
        return legs

    def metres_to_any_road(self, place: Floats) -> float:
        """Unlike the other services, this one does not pass over small networks that are cut off."""
        reply = self._ask("nearest", place[None])
        with self._reading("nearest"):
            return float(reply["waypoints"][0]["distance"])

    def _ask(self, service: str, places: Floats, **options: str) -> dict[str, Any]:
        try:
            return self._client.ask(service, places, **options, **self._travel.options(len(places)))
        except RefusalError as refusal:
            if self._travel.avoid and refusal.code == "InvalidValue" and "exclude" in str(refusal).lower():
                kinds = " and ".join(self._travel.avoid)
                raise InputError(
                    f"--avoid: {self._client} was not set up to avoid {kinds} roads; "
                    "OSRM's usual car profile avoids one kind at a time, and a map file serves for any"
                ) from None
            raise

    def _table_in_blocks(self, places: Floats, measures: list[str]) -> RoadTable:
        count = len(places)
        table = RoadTable({measure: np.empty((count, count)) for measure in measures}, np.zeros(count))
        blocks = list(product(_even_pieces(len(places), self._table_side), repeat=2))
        title, interval = "asking OSRM for the costs", self._client.pace.interval
        if is_slow := len(blocks) * interval > _SECONDS_WITHOUT_NOTICE:
            title += f" in {len(blocks):,} requests, {interval:g} s apart ({RATE_SETTING} sets the rate)"
        with step(title, logged=is_slow, drawn=len(blocks) > _BLOCKS_WITHOUT_PROGRESS) as show:
            for done, (rows, columns) in enumerate(blocks, 1):
                self._fill_block(table, places, rows, columns)
                show(f"{done / len(blocks):.0%}", done, len(blocks))
        return table

    def _fill_block(self, table: RoadTable, places: Floats, rows: Ints, columns: Ints) -> None:
        options = {"annotations": ",".join(measure.removesuffix("s") for measure in table.matrices)}
        asked = rows
        if rows[0] != columns[0] or len(rows) == 1:
            asked = np.concatenate([rows, columns])
            numbers = [str(number) for number in range(len(asked))]
            options["sources"] = ";".join(numbers[: len(rows)])
            options["destinations"] = ";".join(numbers[len(rows) :])
        reply = self._ask("table", places[asked], **options)
        with self._reading("table"):
            for measure, matrix in table.matrices.items():
                costs = np.array(reply[measure], dtype=np.float64)
                if costs.shape != (len(rows), len(columns)) or (np.abs(costs) > MAX_MAGNITUDE).any():
                    raise ValueError("the table has the wrong shape, or impossible costs")
                matrix[np.ix_(rows, columns)] = np.maximum(costs, 0)  # its rounding can give −0.1
            for stops, key in ((rows, "sources"), (columns, "destinations")):
                if key in reply:
                    metres = [float(waypoint.get("distance", 0)) for waypoint in reply[key]]
                    table.snapped[stops] = np.maximum(table.snapped[stops], metres)

    def _route(self, places: Floats) -> list[Leg | None]:
        try:
            # Each leg is found by itself, as in the table. Only --curb rules out turning round at a stop.
            options = {"steps": "true", "overview": "false", "continue_straight": "false"}
            reply = self._ask("route", places, geometries="geojson", **options)
        except RefusalError as refusal:
            if refusal.code != "NoRoute":
                raise
            middle = len(places) // 2
            return (
                [None]
                if len(places) == 2
                else self._route(places[: middle + 1]) + self._route(places[middle:])
            )
        with self._reading("route"):
            legs: list[Leg | None] = [_leg(leg) for leg in reply["routes"][0]["legs"]]
            if len(legs) != len(places) - 1:
                raise ValueError("the route has the wrong number of legs")
            return legs

    @contextmanager
    def _reading(self, service: str) -> Iterator[None]:
        try:
            yield
        except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
            cause = self._client.quoted(f"it has no {error}" if isinstance(error, KeyError) else error)
            raise SolverError(f"cannot use the {service} reply of {self._client}: {cause}") from None


def _even_pieces(count: int, most: int) -> list[Ints]:
    """Even, because OSRM snaps a request's places differently when all lie on one small network."""
    return np.array_split(np.arange(count), -(-count // most))


def _leg(leg: dict[str, Any]) -> Leg:
    line = np.array([point for part in leg["steps"] for point in part["geometry"]["coordinates"]], np.float64)
    figures = [max(0.0, float(leg[key])) for key in ("duration", "distance")]
    if line.shape[1:] != (2,) or not (np.abs(line) <= (180, 90)).all() or not np.isfinite(figures).all():
        raise ValueError("a leg is not on the globe")
    moves = np.append(True, (line[1:] != line[:-1]).any(axis=1))
    return Leg(line[moves], *figures)
