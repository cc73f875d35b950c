"""The roads that the user named, as a map extract or as a server."""

import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Self

import numpy as np

from ctsp2tsp.addresses import resolved
from ctsp2tsp.errors import Ctsp2TspError, InputError, SolverError
from ctsp2tsp.model.arrays import Floats
from ctsp2tsp.model.costs import MatrixCosts
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.streets import OPENSTREETMAP, Leg, Street, check_reach, check_snapping, with_distances
from ctsp2tsp.roads.client import Client
from ctsp2tsp.roads.extract import Extract
from ctsp2tsp.roads.local import TABLE_SIDE, LocalServer
from ctsp2tsp.roads.preparing import prepared
from ctsp2tsp.roads.server_url import ServerUrl
from ctsp2tsp.roads.services import Services
from ctsp2tsp.roads.surroundings import StreetMap
from ctsp2tsp.roads.travel import Travel

MAX_ROAD_STOPS = 5_000

_FAILURE_KEPT_SECONDS = 30  # so that each output of one route does not wait for a dead server again
# OSRM takes a stop by a small, cut-off network to the main one. From this far we look into it, and from
# that far it is an island rather than a yard behind a gate.
_MOVED_METRES, _ISLAND_METRES = 100, 1_000
_MOST_LOOKED_INTO = 100
_PROFILES_IN_URLS = {"driving": "car", "bike": "bicycle", "cycling": "bicycle", "walking": "foot"}


class Roads:
    """Meets `Streets`. OSRM runs for the length of a call, or from its first use to the end of a `with`."""

    def __init__(
        self,
        source: str,
        profile: str | None = None,
        *,
        curb: bool = False,
        avoid: str | Iterable[str] | None = None,
    ) -> None:
        self._travel = Travel.checked(profile, curb, avoid)
        address = resolved("--roads", source)
        self._source = ServerUrl.parse(address) if "://" in address else Extract.open(source)
        if isinstance(self._source, ServerUrl):
            self._travel = self._travel._replace(
                avoid=tuple(sorted({*self._travel.avoid, *self._source.excluded}))
            )
        self._lock = threading.RLock()
        self._users = 0
        self._server: LocalServer | None = None
        self._services: Services | None = None
        self._street_map: StreetMap | None = None
        self._asked, self._answered_at = b"", 0.0
        self._answer: list[Leg | None] | str = []  # the last route's legs, or why there are none

    def __getstate__(self) -> dict[str, object]:
        return self.__dict__ | {"_users": 0} | dict.fromkeys(("_lock", "_server", "_services", "_street_map"))

    def __setstate__(self, state: dict[str, object]) -> None:
        self.__dict__ = state | {"_lock": threading.RLock()}

    def __enter__(self) -> Self:
        with self._lock:
            self._users += 1
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._users -= 1
            if self._users == 0 and self._server is not None:
                self._server.stop()
                self._server = self._services = None

    @property
    def credit(self) -> str:
        return self._source.credit if isinstance(self._source, Extract) else OPENSTREETMAP

    def prepare(self) -> Path | None:
        """Install OSRM and prepare the map, unless that is done or a server has it."""
        return prepared(self._source, self._travel) if isinstance(self._source, Extract) else None

    def priced(self, instance: Instance, measure: str | None = None) -> Instance:
        """The same stops with the costs of these roads: durations, unless `measure` is distances."""
        places = _places(instance)
        measure = measure or "durations"
        with self._connected() as services:
            matrices, snapped = services.table(places, measure)
            cut_off = _by_cut_off_roads(services, places, snapped)
        warnings = self._remarks(instance, matrices[measure], snapped, cut_off)
        return replace(
            instance,
            costs=MatrixCosts(matrices[measure]),
            durations=MatrixCosts(matrices["durations"]) if measure == "distances" else None,
            unit="metres" if measure == "distances" else "seconds",
            streets=self,
            warnings=(*instance.warnings, *warnings),
        )

    def legs(self, places: Floats) -> list[Leg | None]:
        with self._lock:
            failed_long_ago = isinstance(self._answer, str) and (
                time.time() - self._answered_at > _FAILURE_KEPT_SECONDS
            )
            if places.tobytes() != self._asked or failed_long_ago:
                try:
                    with self._connected() as services:
                        self._answer = services.legs(_wrapped(places))
                except Ctsp2TspError as error:
                    self._answer = str(error)
                self._asked, self._answered_at = places.tobytes(), time.time()
            if isinstance(self._answer, str):
                raise SolverError(self._answer)
            return self._answer

    def around(self, places: Floats) -> list[Street]:
        if not isinstance(self._source, Extract):
            return []
        with self._lock:
            if self._street_map is None:
                self._street_map = StreetMap.of(self._source, prepared(self._source, self._travel).parent)
            return self._street_map.around(places)

    @contextmanager
    def _connected(self) -> Iterator[Services]:
        with self._lock, self:
            services = self._connect()
            try:
                yield services
            except SolverError:
                if self._server is not None:
                    self._server.check()
                raise

    def _connect(self) -> Services:
        if self._services is None or (self._server is not None and not self._server.running):
            if isinstance(self._source, ServerUrl):
                self._services = Services(Client(self._source, self._travel.profile), self._travel)
            else:
                self._server = LocalServer(prepared(self._source, self._travel))
                client = Client(ServerUrl.parse(self._server.url), own=True)
                self._services = Services(client, self._travel, TABLE_SIDE)
        return self._services

    def _remarks(self, instance: Instance, costs: Floats, snapped: Floats, cut_off: Floats) -> list[str]:
        """Warnings of the stops that the roads serve badly. One error names all that they cannot serve."""
        ids = instance.ids
        warnings, faults = list[str](), list[str]()
        checks: tuple[Callable[[], list[str]], ...] = (
            lambda: check_snapping(ids, np.where(cut_off, 0, snapped)),
            lambda: _check_cut_off(instance, cut_off),
            lambda: check_reach(ids, costs, open=instance.open),
        )
        for check in checks:
            try:
                warnings += check()
            except InputError as error:
                faults.append(str(error))
        if faults and (restrictions := self._travel.restrictions):
            faults.append(f"{' or '.join(restrictions)} may be what keeps the route from them")
        if faults:
            raise InputError("\n".join(faults + warnings))
        return warnings + self._remarks_on_the_profile()

    def _remarks_on_the_profile(self) -> list[str]:
        if not isinstance(self._source, ServerUrl):
            return []
        asked, pasted = self._travel.profile, self._source.profile
        if asked and pasted and asked != _PROFILES_IN_URLS.get(pasted, pasted):
            return [f"--profile {asked} takes the place of the profile in the URL, {pasted}"]
        if asked not in (None, "car"):
            return [f"a plain OSRM server ignores --profile {asked}, and uses its own"]
        return []


def _places(instance: Instance) -> Floats:
    if instance.positions is None or not instance.geographic:
        has = "none" if instance.positions is None else "x and y"
        raise InputError(
            f"--roads needs the latitude and longitude of every stop, and {instance.name} has {has}; "
            "name them with --lat-column and --lon-column"
        )
    if instance.n > MAX_ROAD_STOPS:
        raise InputError(f"{instance.n:,} stops are over the limit of {MAX_ROAD_STOPS:,} for --roads")
    return _wrapped(instance.positions)


def _wrapped(places: Floats) -> Floats:
    longitudes, latitudes = places.T
    return np.column_stack(
        [np.where(abs(longitudes) > 180, (longitudes + 180) % 360 - 180, longitudes), latitudes]
    )


def _by_cut_off_roads(services: Services, places: Floats, snapped: Floats) -> Floats:
    """How far each stop was moved from a road that is cut off from the rest; 0 for the other stops."""
    moved = np.zeros(len(places))
    for stop in np.argsort(-snapped)[:_MOST_LOOKED_INTO].tolist():
        if snapped[stop] > _MOVED_METRES and services.metres_to_any_road(places[stop]) < snapped[stop] / 2:
            moved[stop] = snapped[stop]
    return moved


def _check_cut_off(instance: Instance, moved: Floats) -> list[str]:
    cause = "these stops lie on an island, or by a road that is cut off from the others"
    names = with_distances(instance.ids, moved, moved > 0)
    if (moved > _ISLAND_METRES).any():
        raise InputError(
            f"{cause}, and far from the nearest that is not: {names}\n"
            "Move them to where the route can stop, or leave them out"
        )
    return [f"{cause}; the route stops at the nearest that is not: {names}"] if names else []
