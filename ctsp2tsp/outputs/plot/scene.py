"""What a picture or a page shows, worked out once for both."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from ctsp2tsp.errors import Ctsp2TspError
from ctsp2tsp.model.arrays import Floats, Ints
from ctsp2tsp.model.description import route_shape, size
from ctsp2tsp.model.instance import Instance, StopId
from ctsp2tsp.model.quality import quality
from ctsp2tsp.model.result import Assessment, Schedule
from ctsp2tsp.model.streets import Street
from ctsp2tsp.model.units import in_words
from ctsp2tsp.outputs.broken import broken_at
from ctsp2tsp.outputs.plot.outlines import Outline, outlines
from ctsp2tsp.outputs.plot.palette import INK, colour
from ctsp2tsp.outputs.way import Way, find_way
from ctsp2tsp.text import format_cost


@dataclass(frozen=True)
class Scene:
    instance: Instance
    title: str
    subtitle: str
    status: str  # when the route leaves and is back, and how good it is
    xy: Floats | None  # longitudes are unwrapped, so that stops on both sides of the date line lie together
    stretch: float  # the length of a unit of y, in units of x
    colours: list[str]  # by cluster; the last is the depots'
    route: Ints  # the tour's known stops; empty without a tour
    depots: dict[int, str]  # each one's role
    faulty: list[int]  # the stops that violations name
    faulty_edges: list[tuple[int, int]]
    violations: list[str]
    way: Way
    streets: list[Floats]  # the line of each edge, placed like `xy`; empty when edges are straight
    surroundings: list[Street]
    background_warnings: list[str]  # why there are no surroundings
    schedule: Schedule | None
    outlines: list[Outline]
    broken_rules: list[str]
    priced: list[int]  # the stops at which a rule is broken, or the route is late, at a price
    notes: list[str]  # on those rules, and on missing streets

    @property
    def edges(self) -> tuple[Ints, Ints]:
        if self.instance.open:
            return self.route[:-1], self.route[1:]
        return self.route, np.roll(self.route, -1)

    @property
    def legend(self) -> dict[int, str]:
        """The clusters' names: most urgent first, or else in the order of their first visit."""
        labels = self.instance.labels
        if self.instance.paths:
            labels = tuple(map(" / ".join, self.instance.paths))
        elif self.instance.relax is not None:
            return {cluster: f"priority {label}" for cluster, label in enumerate(labels)}
        visits = [*self.instance.clusters[self.route].tolist(), *range(self.instance.m)]
        return {cluster: labels[cluster] for cluster in dict.fromkeys(visits) if cluster >= 0}

    @property
    def dashes(self) -> str | None:
        """What the dashed edges mean, if there are any."""
        origins, destinations = (self.instance.clusters[stops] for stops in self.edges)
        if (origins == destinations).all():
            return None
        return "between clusters" if self.instance.relax is None or self.instance.paths else "between classes"


def compose(instance: Instance, tour: Sequence[StopId] | None, assessment: Assessment | None) -> Scene:
    route = instance.route_of([] if tour is None else tour)
    route = route[route >= 0]
    if not instance.open and len(route) > 1 and route[0] == route[-1]:
        route = route[:-1]
    violations = [] if assessment is None else assessment.violations
    named = [instance.route_of(violation.stops).tolist() for violation in violations]
    broken = [] if assessment is None else assessment.broken_rules
    hard = {rule.text for rule in instance.rules if rule.price is None}
    paid = broken_at(instance, route, [text for text in broken if text not in hard])
    faulty = [*named, *(stops for _, stops in broken_at(instance, route, list(hard.intersection(broken))))]
    way = find_way(instance, route)
    xy, stretch = _projected(instance)
    roles = ((instance.start, "start" if instance.open else "depot"), (instance.end, "end"))
    legs = [] if xy is None else _streets(way, xy, route)
    surroundings, background_warnings = _surroundings(instance, xy, legs)
    schedule = None if assessment is None else assessment.schedule
    faulty_stops = {stop for stops in faulty for stop in stops if stop >= 0}
    priced_stops = {stop for _, stops in paid for stop in stops} | (_late(instance, schedule) - faulty_stops)
    return Scene(
        instance=instance,
        title=instance.name + ": the tour is not valid" * bool(violations),
        subtitle=" · ".join([size(instance), route_shape(instance), *_costs(instance, assessment, way)]),
        status="" if assessment is None else _status(instance, assessment),
        xy=xy,
        stretch=stretch,
        colours=[*map(colour, range(instance.m)), INK],
        route=route,
        depots={stop: role for stop, role in roles if stop is not None},
        faulty=sorted(faulty_stops),
        faulty_edges=[
            (stops[0], stops[1])
            for stops, violation in zip(named, violations, strict=True)
            if violation.kind == "forbidden"
        ],
        violations=[violation.message for violation in violations],
        way=way,
        streets=legs,
        surroundings=surroundings,
        background_warnings=background_warnings,
        schedule=schedule,
        outlines=[] if xy is None else outlines(instance, xy, stretch),
        broken_rules=broken,
        priced=sorted(priced_stops),
        notes=[f"broken: {words}" for words, _ in paid]
        + ["the streets could not be fetched, so the legs are drawn straight"] * bool(way.warnings),
    )


def _costs(instance: Instance, assessment: Assessment | None, way: Way) -> list[str]:
    if assessment is None or assessment.cost is None:
        return []

    def worded(cost: float) -> str:
        if instance.unit is None:
            return format_cost(cost)
        return f"{format_cost(float(f'{cost:.7g}'))} {instance.unit[0]}"

    facts = [f"cost {worded(assessment.cost)}"]
    if assessment.objective is not None and assessment.objective != assessment.cost:
        facts.append(f"objective {worded(assessment.objective)}")
    seconds, metres = way.total("seconds"), way.total("metres")
    if seconds is not None and metres is not None:
        facts.append(f"{in_words(seconds, 'seconds')}, {in_words(metres, 'metres')}")
    return facts


def _status(instance: Instance, assessment: Assessment) -> str:
    facts = []
    if (clock := instance.clock) and (schedule := assessment.schedule):
        ending = "done" if instance.open else "back"
        facts.append(f"leaves at {clock.moment(clock.depart)}, {ending} at {clock.moment(schedule.finish)}")
        facts += [f"waits {clock.duration(schedule.waiting)}"] * bool(schedule.waiting)
        facts += [f"{clock.duration(schedule.lateness)} late in all"] * bool(schedule.lateness)
    if assessment.splits and instance.split_price is not None:
        facts.append(f"{assessment.splits:,} split{'s' * (assessment.splits != 1)} of clusters")
    return " · ".join([*facts, quality(assessment)])


def _late(instance: Instance, schedule: Schedule | None) -> set[int]:
    if schedule is None:
        return set()
    return set(compress(instance.route_of(schedule.stops).tolist(), schedule.late))


def _surroundings(
    instance: Instance, xy: Floats | None, legs: list[Floats]
) -> tuple[list[Street], list[str]]:
    """The streets to draw behind the route, placed like `xy`, or else a warning."""
    if instance.streets is None or xy is None:
        return [], []
    try:
        streets = instance.streets.around(np.concatenate([xy, *legs]))
    except Ctsp2TspError as error:
        return [], [f"the streets around the route are not drawn, because {error}"]
    for street in streets:
        street.line[:, 0] += 360 * np.round((xy[0, 0] - street.line[:, 0]) / 360)
    return streets, []


def _streets(way: Way, xy: Floats, route: Ints) -> list[Floats]:
    lines = []
    for index, leg in enumerate(way.legs):
        ends = xy[[route[index], route[(index + 1) % len(route)]]]
        line = ends if leg is None else leg.line.copy()
        line[:, 0] += 360 * np.round((ends[0, 0] - line[:, 0]) / 360)
        lines.append(line)
    return lines


def _projected(instance: Instance) -> tuple[Floats | None, float]:
    if instance.positions is None or not instance.geographic:
        return instance.positions, 1.0
    longitudes, latitudes = instance.positions.T
    around = np.unique(longitudes % 360)
    # Cut the globe at the widest stretch of longitude that holds no stop.
    west = around[np.argmax(np.diff(around, prepend=around[-1] - 360))]
    unwrapped = (longitudes % 360 - west) % 360 + (west + 180) % 360 - 180
    middle = np.radians((latitudes.min() + latitudes.max()) / 2)
    return np.column_stack([unwrapped, latitudes]), 1 / max(0.05, float(np.cos(middle)))
