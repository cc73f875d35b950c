"""The table below a summary: each cluster's stops and its share of the cost, or the schedule."""

from collections.abc import Iterator, Sequence

import numpy as np

from ctsp2tsp.cli.shared.schedule import print_schedule
from ctsp2tsp.cli.shared.summary import MOST_SHOWN
from ctsp2tsp.cli.shared.terminal import print_table
from ctsp2tsp.model.arrays import Ints
from ctsp2tsp.model.instance import DEPOT, Instance
from ctsp2tsp.model.result import Assessment
from ctsp2tsp.model.units import in_words
from ctsp2tsp.text import listing

_MOST_IDS = 5
_MEASURES = {"metres": "distance", "seconds": "time", None: "length"}


def print_route(instance: Instance, assessment: Assessment, route: Ints, *, verbose: bool) -> None:
    """The schedule takes the place of the shares, since it names the zones too. `verbose` shows both."""
    clock, schedule = instance.clock, assessment.schedule
    if assessment.feasible and has_shares(instance, wanted=verbose) and (verbose or schedule is None):
        _print_shares(instance, route)
    if clock is not None and schedule is not None:
        print_schedule(instance, clock, schedule, whole=verbose)


def has_shares(instance: Instance, *, wanted: bool) -> bool:
    """They are shown for a user's own table, or when `wanted`."""
    return instance.m > 1 and (wanted or (bool(instance.columns) and instance.m <= MOST_SHOWN))


def _print_shares(instance: Instance, route: Ints) -> None:
    """A leg counts for the cluster that it leads to."""
    legs = instance.legs(route)
    arriving = np.append(0, legs) if instance.open else np.roll(legs, 1)
    total = float(arriving.sum())

    def figures(places: Ints) -> tuple[str, str]:
        cost = float(arriving[places].sum())
        return _rounded(cost, instance), f"{cost / total:.1%}" if total else "-"

    kind = "priority" if instance.relax is not None and not instance.paths else instance.levels[-1].name
    numbers = ("stops", _MEASURES[instance.unit], "share")
    rows: list[Sequence[object]] = []
    for depth, name, places in _groups(instance, route, np.arange(len(route)), 0):
        innermost = depth == len(instance.levels) - 1
        ids = listing(instance.tour_of(route[places]), _MOST_IDS) if innermost else ""
        rows.append(("  " * depth + name, f"{len(places):,}", *figures(places), ids))
    last = instance.end if instance.open else instance.start
    if last is not None:
        rows.append((f"(to {instance.ids[last]})", "", *figures(np.flatnonzero(route == last)), ""))
    print()
    print_table((kind, *numbers, "in this order"), rows, right=numbers, indent=2)


def _groups(instance: Instance, route: Ints, places: Ints, depth: int) -> Iterator[tuple[int, str, Ints]]:
    """The clusters at these places of the route, as they are first visited, each before those within it."""
    if depth < len(instance.levels):
        level = instance.levels[depth]
        members: dict[int, list[int]] = {}
        for cluster, place in zip(level.clusters[route[places]].tolist(), places.tolist(), strict=True):
            members.setdefault(cluster, []).append(place)
        members.pop(DEPOT, None)
        for cluster, inside in members.items():
            yield depth, level.paths[cluster][-1], np.array(inside)
            yield from _groups(instance, route, np.array(inside), depth + 1)


def _rounded(cost: float, instance: Instance) -> str:
    if instance.unit is None:
        return f"{cost:.0f}" if cost.is_integer() or cost >= 1e5 else f"{cost:.6g}"
    return in_words(cost, instance.unit)
