"""Why there is no punctual route, in a planner's terms, and which option would help."""

from collections.abc import Sequence

import numpy as np

from ctsp2tsp.checking.collisions import Collision, Ways, find_collision
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.nesting import DEPOT
from ctsp2tsp.model.result import NoRouteError, Violation
from ctsp2tsp.model.times.clock import Clock
from ctsp2tsp.text import listing

_MOST_NAMED = 5
_LATE_PRICE = "--late-price P to allow lateness at a price"
_SPLIT_PRICE = "--split-price P to let a cluster be left and entered again"


def refuse_hopeless_windows(instance: Instance) -> None:
    """Before any search: a stop that no route can serve in time, or a day too short for the work."""
    clock = instance.clock
    if clock is None or not instance.has_hard_windows or instance.n == 1:
        return
    ways, served = Ways(instance, clock), instance.clusters != DEPOT
    soonest = clock.depart + ways.from_start()
    missed = served & np.isfinite(soonest) & (soonest > clock.latest + clock.grace)
    if missed.any():
        causes = [
            f"{_named(instance, clock, stop)} cannot be reached before {_moment(clock, soonest[stop], stop)}"
            for stop in np.flatnonzero(missed).tolist()
        ]
        cause = f"leaving at {clock.moment(clock.depart)}, stop {listing(causes, _MOST_NAMED)}"
        raise _impossible(cause, "Leave earlier with --depart, widen the window", [])
    if ways.home is None:
        return
    back = np.where(served, np.maximum(soonest, clock.earliest) + ways.to_home(), -np.inf)
    last, home = int(back.argmax()), _named(instance, clock, ways.home)
    done = clock.depart + ways.least_legs()[served | (np.arange(instance.n) == instance.start)].sum()
    for moment, work in ((back[last], f"stop {_named(instance, clock, last)}"), (done, "all the stops")):
        if clock.latest[ways.home] + clock.grace < moment < np.inf:
            cause = f"after {work}, the route cannot be at {home} before {_moment(clock, moment, ways.home)}"
            raise _impossible(cause, "Allow a longer day, leave stops out", [])


def no_punctual_route(instance: Instance, violations: Sequence[Violation], *, proven: bool) -> NoRouteError:
    """`violations` are those of the best route found. `proven` says that a solver ruled out every route."""
    late = [violation for violation in violations if violation.kind == "late"]
    stops = instance.route_of(violation.stops[0] for violation in late).tolist()
    if instance.clock and (collision := find_collision(instance, instance.clock, stops)):
        cause = _collision_in_words(instance, instance.clock, collision)
        remedy = "Widen one of these windows" + ", loosen the order" * collision.needs_order
        return _impossible(cause, remedy, violations, splits=collision.needs_clusters)
    faults = "\n".join(violation.message for violation in violations[:_MOST_NAMED])
    if len(violations) > _MOST_NAMED:
        faults += f"\nand {len(violations) - _MOST_NAMED:,} more"
    splits = instance.m > 1 and instance.relax is None and instance.split_price is None
    if proven:
        cause = f"the solver has ruled out every order. On the nearest route:\n{faults}"
        return _impossible(cause, "Widen those windows", violations, splits=splits)
    finding = "the search found no route that keeps every window, though there may be one"
    advice = _advice("Search for longer with --time-limit, settle it with --solver exact", splits)
    return NoRouteError(f"{finding}. On the nearest:\n{faults}\n{advice}", list(violations))


def _impossible(
    cause: str, remedy: str, violations: Sequence[Violation], splits: bool = False
) -> NoRouteError:
    message = f"it is impossible to keep every window: {cause}\n{_advice(remedy, splits)}"
    return NoRouteError(message, list(violations), impossible=True)


def _advice(remedy: str, splits: bool) -> str:
    return f"{remedy}, {f'give {_SPLIT_PRICE}, ' * splits}or give {_LATE_PRICE}"


def _collision_in_words(instance: Instance, clock: Clock, collision: Collision) -> str:
    stops = ", ".join(_named(instance, clock, stop, collision.needs_clusters) for stop in collision.stops)
    conditions = ["each cluster in one run"] * collision.needs_clusters
    conditions += ["the order that the rules or priorities ask for"] * collision.needs_order
    home = instance.end if instance.open else instance.start
    if home is not None and np.isfinite(clock.latest[home]):
        conditions.append(f"the route ending at {_named(instance, clock, home)}")
    setting = f"with {' and '.join(conditions)}, " if conditions else ""
    return f"{setting}no order serves these stops in time: {stops}"


def _named(instance: Instance, clock: Clock, stop: int, with_cluster: bool = False) -> str:
    cluster = "/".join(instance.levels[-1].paths[instance.clusters[stop]]) if with_cluster else ""
    details = ", ".join(filter(None, [cluster and f"in {cluster}", clock.window(stop)]))
    return f"{instance.ids[stop]} ({details})" if details else str(instance.ids[stop])


def _moment(clock: Clock, moment: float, stop: int) -> str:
    """With its seconds, if the minute alone would look punctual."""
    return clock.moment(moment, precise=moment - clock.latest[stop] < 60)
