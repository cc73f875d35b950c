import numpy as np

from ctsp2tsp.catalogue import best_known
from ctsp2tsp.cli.shared import options
from ctsp2tsp.cli.shared.problem import ProblemOptions, reads_problem
from ctsp2tsp.cli.shared.terminal import print_facts, print_json, print_warnings
from ctsp2tsp.model.description import priced, route_shape, size
from ctsp2tsp.model.extent import largest_cost
from ctsp2tsp.model.nesting import Level
from ctsp2tsp.model.times.clock import Clock
from ctsp2tsp.reductions import reported_reduction
from ctsp2tsp.text import format_cost, listing


@reads_problem
def command(file: options.InstanceFile, problem: ProblemOptions, as_json: options.JsonFlag = False) -> None:
    """Describe an instance.

    $ ctsp2tsp info stops.csv --start depot
    """
    instance = problem.read(file)
    costs = instance.costs
    *outer, innermost = instance.levels
    largest = largest_cost(costs)
    reduction = reported_reduction(instance)
    penalty = None if reduction is None else reduction.penalty
    best = best_known(instance)

    print_warnings(instance.warnings)
    if as_json:
        print_json(
            {
                "name": instance.name,
                "n": instance.n,
                "m": instance.m,
                "levels": [len(level.labels) for level in instance.levels],
                "cluster_sizes": _sizes(innermost),
                "metric": costs.metric,
                "symmetric": costs.symmetric,
                "largest_cost": largest,
                "penalty": penalty,
                "start": None if instance.start is None else instance.ids[instance.start],
                "end": None if instance.end is None else instance.ids[instance.end],
                "open": instance.open,
                "relax": instance.relax,
                "rules": [{"rule": rule.text, "price": rule.price} for rule in instance.rules],
                "split_price": instance.split_price,
                "clock": instance.clock and _clock(instance.clock),
                "best_known": best and best.cost,
                "warnings": instance.warnings,
            }
        )
        return
    traits = [
        costs.metric,
        "symmetric" if costs.symmetric else "asymmetric",
        f"largest {format_cost(largest)}",
    ]
    print_facts(
        {
            "instance": f"{instance.name}: {size(instance)}",
            "route": route_shape(instance),
            **{f"level {depth}": f"{level.name}: {_listed(level)}" for depth, level in enumerate(outer, 1)},
            "clusters": _listed(innermost) or None,
            "rules": listing([priced(rule) for rule in instance.rules]) or None,
            "split price": None if instance.split_price is None else format_cost(instance.split_price),
            "clock": instance.clock and _clock_in_words(instance.clock),
            "costs": ", ".join(traits + ["some edges forbidden"] * costs.has_forbidden_edges),
            "safe M": None if penalty is None else format_cost(penalty),
            "best known": best and f"{format_cost(best.cost)} ({best.name}, {best.status})",
        }
    )


def _clock(clock: Clock) -> dict[str, float | None]:
    windows = np.isfinite(clock.earliest) | np.isfinite(clock.latest)
    return {
        "depart": clock.depart,
        "service": float(clock.service.sum()),
        "windows": int(windows.sum()),
        "late_price": clock.late_price,
    }


def _clock_in_words(clock: Clock) -> str:
    windows = _clock(clock)["windows"]
    words = (
        f"leaves at {clock.moment(clock.depart)}, {clock.duration(float(clock.service.sum()))} at the stops"
    )
    price = "" if clock.late_price is None else f", lateness at a price of {format_cost(clock.late_price)}"
    return f"{words}, {windows:,} window{'s' * (windows != 1)}{price}"


def _sizes(level: Level) -> dict[str, int]:
    counts = np.bincount(level.clusters + 1, minlength=len(level.labels) + 1)[1:]
    return dict(zip(level.labels, counts.tolist(), strict=True))


def _listed(level: Level) -> str:
    return listing([f"{label} ({count})" for label, count in _sizes(level).items()], 30)
