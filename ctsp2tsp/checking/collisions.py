"""A few windows that no route can keep together.

The few stops are looked at alone, joined by the quickest ways between them. That only makes the problem
easier, so what fails here fails for every route. Finding no collision proves nothing.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ctsp2tsp.model.arrays import Floats
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.nesting import DEPOT
from ctsp2tsp.model.rules import STOP, Place
from ctsp2tsp.model.times.clock import Clock

_MOST_SUSPECTS = 14
_MOST_STEPS = 100_000  # over all trials, which takes under a second


class Collision(NamedTuple):
    stops: list[int]  # in the order in which their windows close
    needs_clusters: bool  # it would be gone if clusters could be split
    needs_order: bool  # it would be gone without the priorities and the hard `before` rules


class Ways:
    """The least time that any route takes from the beginning of service at one stop to another."""

    def __init__(self, instance: Instance, clock: Clock) -> None:
        stops = np.arange(instance.n)
        self._direct = instance.travel_times(stops[:, None], stops) + clock.service[:, None]
        if instance.costs.has_forbidden_edges:
            self._direct[np.isinf(instance.costs.between(stops[:, None], stops))] = np.inf
        np.fill_diagonal(self._direct, np.inf)
        self._instance = instance
        self.home = instance.end if instance.open else instance.start
        self.onward = cache(lambda stop: _quickest(self._direct, self._direct[stop]))

    def from_start(self) -> Floats:
        start = self._instance.start
        return np.zeros(self._instance.n) if start is None else self.onward(start)

    def to_home(self) -> Floats:
        if self.home is None:
            return np.zeros(self._instance.n)
        return _quickest(self._direct.T, self._direct[:, self.home])

    def least_legs(self) -> Floats:
        """For each stop, its service and the shortest leg that leaves it."""
        least: Floats = self._direct.min(axis=1)
        return least


def _quickest(direct: Floats, times: Floats) -> Floats:
    changed = np.flatnonzero(np.isfinite(times))
    while len(changed):
        better = np.minimum(times, (times[changed, None] + direct[changed]).min(axis=0))
        changed, times = np.flatnonzero(better < times), better
    return times


def find_collision(instance: Instance, clock: Clock, late: Sequence[int]) -> Collision | None:
    """Looks among the `late` stops of a good route, and those whose windows are nearest to theirs."""
    timed = (np.isfinite(clock.latest) | (clock.earliest > clock.depart)) & (instance.clusters != DEPOT)
    opens = np.maximum(clock.earliest, clock.depart)
    closes = np.where(np.isfinite(clock.latest), clock.latest, opens)
    trial = _Trial(instance, clock)
    for culprit in late[:3]:
        apart = np.maximum(np.abs(closes - closes[culprit]), np.abs(opens - opens[culprit]))
        nearest = [stop for stop in np.argsort(apart, kind="stable").tolist() if timed[stop]]
        suspects = nearest[:_MOST_SUSPECTS]
        if not suspects or not trial.fails(suspects):
            continue
        for stop in suspects[::-1]:
            if trial.fails(fewer := [other for other in suspects if other != stop]):
                suspects = fewer
        needs_clusters = not trial.fails(suspects, clusters=False)
        needs_order = not trial.fails(suspects, clusters=needs_clusters, order=False)
        return Collision(sorted(suspects, key=lambda stop: closes[stop]), needs_clusters, needs_order)
    return None


class _Trial:
    """Tries every order of a few stops."""

    def __init__(self, instance: Instance, clock: Clock) -> None:
        self._instance, self._clock = instance, clock
        self._ways = ways = Ways(instance, clock)
        self._first, self._home = clock.depart + ways.from_start(), ways.to_home()
        self._back_by = np.inf if ways.home is None else clock.latest[ways.home] + clock.grace
        unbroken = instance.split_price is None and not instance.relax
        self._levels = [level.clusters for level in instance.levels] if unbroken else []
        # A cluster's run has the service of all its stops, and a leg from all but one.
        legs, inner = ways.least_legs(), instance.clusters + 1
        longest = np.zeros(instance.m + 1)
        driven = np.nan_to_num(legs - clock.service, posinf=0)
        np.maximum.at(longest, inner, driven)
        self._work = (np.bincount(inner, driven + clock.service, instance.m + 1) - longest)[inner]
        self._steps = 0

    def fails(self, stops: list[int], *, clusters: bool = True, order: bool = True) -> bool:
        """False also when it is too much work to tell."""
        levels = self._levels if clusters else []
        bits = {stop: 1 << number for number, stop in enumerate(stops)}
        mates = {a: [sum(bits[b] for b in stops if each[a] == each[b]) for each in levels] for a in stops}
        after = {a: sum(bits[b] for b in stops if order and self._precedes(b, a)) for a in stops}
        closes = {stop: float(self._clock.latest[stop]) + self._clock.grace for stop in stops}
        seen: dict[tuple[int, int], list[tuple[float, float]]] = defaultdict(list)
        # A state has the stops served, the last one, when its service began, and when its cluster can end.
        states: list[tuple[int, int | None, float, float]] = [(0, None, 0, self._clock.depart)]
        while states:
            served, last, began, free = states.pop()
            self._steps += 1
            left = [stop for stop in stops if not served & bits[stop]]
            if not left and (last is None or max(free, began + self._home[last]) <= self._back_by):
                return False
            if self._steps > _MOST_STEPS:
                return False
            arrivals = (self._first if last is None else began + self._ways.onward(last))[left].tolist()
            if any(arrival > closes[stop] for stop, arrival in zip(left, arrivals, strict=True)):
                continue
            unfinished = [] if last is None else [each for each in mates[last] if each & ~served]
            for stop, arrival in zip(left, arrivals, strict=True):
                if after[stop] & ~served or (unfinished and not unfinished[-1] & bits[stop]):
                    continue
                enters = bool(levels) and (last is None or not mates[last][-1] & bits[stop])
                begins = max(arrival, self._clock.earliest[stop], free if enters else arrival)
                ends = max(begins, free + self._work[stop] * enters)
                known = seen[served | bits[stop], stop]
                if begins <= closes[stop] and not any(a <= begins and b <= ends for a, b in known):
                    known.append((begins, ends))
                    states.append((served | bits[stop], stop, begins, ends))
        return True

    def _precedes(self, a: int, b: int) -> bool:
        instance = self._instance
        if instance.relax is not None and instance.clusters[b] - instance.clusters[a] > instance.relax:
            return True

        def holds(place: Place, stop: int) -> bool:
            number = stop if place.level == STOP else instance.levels[place.level].clusters[stop]
            return bool(number == place.number)

        hard = (rule.options[0] for rule in instance.rules if rule.price is None and len(rule.options) == 1)
        return any(kind == "before" and holds(places[0], a) and holds(places[1], b) for kind, places in hard)
