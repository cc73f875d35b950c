"""What makes a tour valid, checked from the `Instance` alone. No solver shares this code."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from ctsp2tsp.checking.rules import broken_rules
from ctsp2tsp.checking.schedule import late_stops, lateness_price, schedule_of
from ctsp2tsp.model.arrays import Cost, Ints
from ctsp2tsp.model.instance import DEPOT, Instance, StopId
from ctsp2tsp.model.nesting import Level
from ctsp2tsp.model.result import Violation
from ctsp2tsp.model.rules import Rule
from ctsp2tsp.text import listing

_MOST_NAMED = 1_000  # in a message; the violation's lists are always whole


class Inspection(NamedTuple):
    route: Ints  # the known stops, from the start stop, in the direction in which they were judged
    cost: Cost | None
    violations: list[Violation]
    reversed: bool
    broken: Sequence[Rule] = ()
    paid: Sequence[Cost] = ()  # for lateness and for splits

    @property
    def objective(self) -> Cost | None:
        return None if self.cost is None else _with_prices(self.cost, self.broken, self.paid)


def findings(instance: Instance, inspection: Inspection, route: Ints) -> dict[str, Any]:
    """The fields of an `Assessment` that say what a tour pays and when it is where.

    `route` is the tour as it was given, since a round trip without a depot leaves from its first stop.
    """
    timed = inspection.route if instance.has_beginning or inspection.reversed else route
    return {
        "objective": inspection.objective,
        "broken_rules": [rule.text for rule in inspection.broken],
        "schedule": None if inspection.cost is None else schedule_of(instance, timed),
        "splits": count_splits(instance, inspection.route),
    }


def route_cost(instance: Instance, route: Ints) -> Cost:
    """The exact length; inf if an edge may not be used."""
    legs = instance.legs(route)
    if instance.costs.integral and np.isfinite(legs).all():
        return int(sum(legs.astype(np.int64).tolist()))
    return math.fsum(legs.tolist())


def route_objective(instance: Instance, route: Ints) -> Cost:
    """The length and the prices paid; inf if an edge may not be used, or a hard rule or window is broken."""
    broken, cost = broken_rules(instance, route), route_cost(instance, route)
    if cost == math.inf or any(rule.price is None for rule in broken):
        return math.inf
    if any(late_stops(instance, route, np.arange(1, len(route) + 1))):
        return math.inf
    return _with_prices(cost, broken, _paid(instance, route))


def count_splits(instance: Instance, route: Ints) -> int:
    """The runs of clusters beyond their first, over all levels. Classes of priority have none."""
    splits = 0
    for level in instance.levels if instance.relax is None else ():
        clusters = level.clusters[route]
        clusters = clusters[clusters != DEPOT]
        before = np.append(DEPOT, clusters)[:-1] if instance.has_beginning else np.roll(clusters, 1)
        runs = np.bincount(clusters[clusters != before])
        splits += int(np.maximum(runs - 1, 0).sum())
    return splits


def _paid(instance: Instance, route: Ints) -> list[Cost]:
    splits = instance.split_price * count_splits(instance, route) if instance.split_price else 0
    return [splits, lateness_price(instance, route)]


def _with_prices(cost: Cost, broken: Sequence[Rule], paid: Sequence[Cost]) -> Cost:
    terms = [cost, *paid, *(rule.price or 0 for rule in broken)]
    return sum(terms) if all(isinstance(term, int) for term in terms) else math.fsum(terms)


def inspect_tour(instance: Instance, tour: Iterable[StopId]) -> Inspection:
    """Judge a sequence of ids. A round trip may repeat its first stop at the end."""
    given = [stop.item() if isinstance(stop, np.generic) else stop for stop in tour]
    if not instance.open and len(given) > 1 and str(given[0]) == str(given[-1]):
        given.pop()
    return inspect(instance, instance.route_of(given), given)


def inspect(instance: Instance, route: Ints, given: Sequence[StopId] = ()) -> Inspection:
    """Judge a route, in which -1 stands for an id of `given` that no stop has."""
    known = route >= 0
    stops, positions = route[known], np.flatnonzero(known) + 1
    violations = list(_coverage(instance, route, given))
    cost = route_cost(instance, stops) if known.all() else math.inf
    if instance.costs.has_forbidden_edges and known.all():
        violations += _forbidden_edges(instance, stops)

    forwards = _from_start(instance, stops, positions)
    disorder = list(_order(instance, *forwards))
    has_direction = instance.rules or instance.has_windows
    if disorder and instance.costs.symmetric and not has_direction:
        backwards = _from_start(instance, stops[::-1], positions[::-1])
        if not any(_order(instance, *backwards)):
            return Inspection(backwards[0], _finite(cost), violations, True, (), _paid(instance, stops))
    broken = broken_rules(instance, forwards[0])
    disorder += [
        Violation("rule", f"the rule `{rule.text}` is broken") for rule in broken if rule.price is None
    ]
    if cost == math.inf:
        return Inspection(forwards[0], None, violations + disorder, False, broken)
    disorder += late_stops(instance, *forwards)
    return Inspection(forwards[0], cost, violations + disorder, False, broken, _paid(instance, forwards[0]))


def _finite(cost: Cost) -> Cost | None:
    return None if cost == math.inf else cost


def _coverage(instance: Instance, route: Ints, given: Sequence[StopId]) -> Iterator[Violation]:
    for index in np.flatnonzero(route < 0).tolist():
        stop = given[index]
        message = f"stop {stop} at position {index + 1} is not in the instance"
        yield Violation("unknown", message, [stop], [index + 1])

    visits = np.bincount(route[route >= 0], minlength=instance.n)
    places = defaultdict(list)
    for index in np.flatnonzero((route >= 0) & (visits[route] > 1)).tolist():
        places[instance.ids[route[index]]].append(index + 1)
    for stop, positions in places.items():
        message = f"stop {stop} is repeated, at positions {listing(positions, _MOST_NAMED)}"
        yield Violation("repeated", message, [stop], positions)

    if missing := instance.tour_of(np.flatnonzero(visits == 0)):
        count = "1 stop is" if len(missing) == 1 else f"{len(missing):,} stops are"
        yield Violation("missing", f"{count} missing: {listing(missing, _MOST_NAMED)}", missing)


def _forbidden_edges(instance: Instance, route: Ints) -> Iterator[Violation]:
    for index in np.flatnonzero(np.isinf(instance.legs(route))).tolist():
        following = (index + 1) % len(route)
        origin, destination = instance.tour_of(route[[index, following]])
        message = f"the edge from {origin} (position {index + 1}) to {destination} may not be used"
        yield Violation("forbidden", message, [origin, destination], [index + 1, following + 1])


def _from_start(instance: Instance, stops: Ints, positions: Ints) -> tuple[Ints, Ints]:
    """A round trip may be written from any stop. Turn it to its depot, or to the start of a cluster."""
    if instance.open or len(stops) == 0:
        return stops, positions
    if instance.start is not None:
        begins = stops == instance.start
    else:
        # Turn at the outermost level that has a border, which is a border at every level inside it.
        parted = [level for level in instance.levels if len(level.labels) > 1 and instance.relax is None]
        clusters = (parted[0] if parted else instance).clusters[stops]
        begins = clusters != np.roll(clusters, 1)
        if instance.relax is not None:
            begins &= clusters == clusters.min()
    shift = -int(begins.argmax())
    return np.roll(stops, shift), np.roll(positions, shift)


def _order(instance: Instance, stops: Ints, positions: Ints) -> Iterator[Violation]:
    if instance.open:
        yield from _misplaced_ends(instance, stops, positions)
    inner = instance.clusters[stops] != DEPOT
    if inner.any() and instance.relax is None:
        for level in instance.levels if instance.split_price is None else ():
            yield from _split_clusters(instance, level, stops[inner], positions[inner])
    elif inner.any():
        yield from _jumped_priorities(instance, stops[inner], positions[inner])


def _misplaced_ends(instance: Instance, stops: Ints, positions: Ints) -> Iterator[Violation]:
    for depot, index in ((instance.start, 0), (instance.end, -1)):
        if depot is not None and depot in stops and stops[index] != depot:
            wanted, found = instance.ids[depot], instance.ids[stops[index]]
            place = int(positions[np.argmax(stops == depot)])
            verb: Literal["start", "end"] = "start" if index == 0 else "end"
            message = f"the route must {verb} at {wanted} (position {place}), but it {verb}s at {found}"
            yield Violation(verb, message, [wanted, found], [place, int(positions[index])])


def _split_clusters(instance: Instance, level: Level, stops: Ints, positions: Ints) -> Iterator[Violation]:
    clusters, kind = level.clusters[stops], level.name if instance.paths else "cluster"
    firsts = np.flatnonzero(np.diff(clusters, prepend=DEPOT))
    lasts = np.append(firsts[1:], len(stops)) - 1
    split = np.bincount(clusters[firsts])[clusters[firsts]] > 1
    runs = defaultdict(list)
    for first, last in zip(firsts[split].tolist(), lasts[split].tolist(), strict=True):
        runs[level.labels[clusters[first]]].append((first, last))
    for label, parts in runs.items():
        parts.sort(key=lambda part: positions[part[0]])
        spans = [f"{positions[a]}" if a == b else f"{positions[a]}-{positions[b]}" for a, b in parts]
        message = (
            f"{kind} {label} is split into {len(parts)} runs, at positions {listing(spans, _MOST_NAMED)}"
        )
        heads = np.array([first for first, _ in parts])
        yield Violation("split", message, instance.tour_of(stops[heads]), positions[heads].tolist(), label)


def _jumped_priorities(instance: Instance, stops: Ints, positions: Ints) -> Iterator[Violation]:
    ranks = instance.clusters[stops]
    most_urgent_left = np.minimum.accumulate(ranks[::-1])[::-1]
    early = ranks - most_urgent_left > min(instance.relax or 0, instance.m)
    if early.any():
        first = int(early.argmax())
        pair = np.array([first, first + ranks[first:].argmin()])
        stop, jumped = instance.tour_of(stops[pair])
        label, urgent = (instance.labels[rank] for rank in ranks[pair])
        places = positions[pair].tolist()
        message = (
            f"stop {stop} (class {label}, position {places[0]}) comes before the more urgent stop {jumped} "
            f"(class {urgent}, position {places[1]}), which d = {instance.relax} does not allow"
        )
        yield Violation("priority", message, [stop, jumped], places, label)
