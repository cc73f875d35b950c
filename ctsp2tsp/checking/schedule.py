"""When a route is where, and which stops it reaches too late. No solver shares this code."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.arrays import Cost, Floats, Ints
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.result import Schedule, Violation
from ctsp2tsp.model.times.clock import Clock

_SUM_NOISE = 1e-13  # of a time
_DIGITS_SHOWN = 13


class Visits(NamedTuple):
    """A round trip has one visit more than stops: its return."""

    stops: Ints
    arrival: Floats
    wait: Floats
    departure: Floats
    late: Floats


def require_beginning(instance: Instance) -> None:
    if instance.clock is not None and instance.clock.has_windows and not instance.has_beginning:
        raise InputError("time windows need to know where the route begins: give --start ID, or --open")


def visits_of(instance: Instance, clock: Clock, route: Ints) -> Visits:
    """`route` begins at its start, and uses no forbidden edge."""
    require_beginning(instance)
    stops = route if instance.open else np.append(route, route[0])
    service, earliest, latest = clock.service[stops], clock.earliest[stops], clock.latest[stops]
    if stops[0] == instance.start:
        earliest[0], latest[0] = -np.inf, np.inf
    if not instance.open:
        service[-1], earliest[-1] = 0, -np.inf
    # Without waiting, the arrivals would be running sums. Each wait delays all that follows it.
    unhindered = np.append(0, np.cumsum(service[:-1] + instance.travel_times(stops[:-1], stops[1:])))
    waited = np.maximum.accumulate(np.maximum(earliest - clock.depart - unhindered, 0))
    elapsed = unhindered + np.append(0, waited[:-1])
    wait = np.diff(waited, prepend=0)
    late = elapsed - (latest - clock.depart)
    noise = _SUM_NOISE * (elapsed + abs(clock.depart))
    late[late <= noise + (clock.grace if clock.late_price is None else 0)] = 0
    arrival = clock.depart + elapsed
    return Visits(stops, arrival, wait, arrival + wait + service, late)


def schedule_of(instance: Instance, route: Ints) -> Schedule | None:
    if instance.clock is None or len(route) == 0:
        return None
    visits, count = visits_of(instance, instance.clock, route), len(route)
    decimals = _DIGITS_SHOWN - math.ceil(math.log10(np.abs(visits.departure).max() or 1))

    def shown(values: Floats) -> list[Cost]:
        rounded = np.round(values, decimals)
        whole = decimals >= 0 and not (rounded % 1).any()
        return list((rounded.astype(np.int64) if whole else rounded).tolist())

    totals = [visits.departure[-1], visits.wait.sum(), visits.late.sum(), visits.late[count:].sum()]
    arrival, wait, departure, late = (shown(values[:count]) for values in visits[1:])
    return Schedule(instance.tour_of(route), arrival, wait, departure, late, *shown(np.array(totals)))


def lateness_price(instance: Instance, route: Ints) -> Cost:
    clock = instance.clock
    if clock is None or not clock.late_price or not instance.has_windows or len(route) == 0:
        return 0
    price = math.fsum(visits_of(instance, clock, route).late.tolist()) * clock.late_price / clock.priced_time
    return int(price) if price.is_integer() else price


def late_stops(instance: Instance, route: Ints, positions: Ints) -> Iterator[Violation]:
    """The windows that must hold and do not."""
    clock = instance.clock
    if clock is None or not instance.has_hard_windows or len(route) == 0:
        return
    if instance.start not in (None, route[0]):
        return  # that fault is reported, and times from another start would only mislead
    visits = visits_of(instance, clock, route)
    for index in np.flatnonzero(visits.late).tolist():
        stop, late = int(visits.stops[index]), float(visits.late[index])
        name, position = instance.ids[stop], int(positions[index % len(route)])
        back = index == len(route)
        visit = f"the route is back at {name}" if back else f"stop {name} (position {position}) is reached"
        arrival = clock.moment(visits.arrival[index], precise=late < 60)
        message = f"{visit} at {arrival}, {clock.duration(late)} late for its window ({clock.window(stop)})"
        yield Violation("late", message, [name], [position])
