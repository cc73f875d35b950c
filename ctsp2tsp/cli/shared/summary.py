"""The lines that `solve` and `verify` print for people."""

from decimal import MAX_PREC, ROUND_CEILING, Context, Decimal

import numpy as np

from ctsp2tsp.cli.shared.schedule import time_facts
from ctsp2tsp.cli.shared.terminal import is_terminal, print_table
from ctsp2tsp.model.description import route_shape, size
from ctsp2tsp.model.instance import DEPOT, Instance
from ctsp2tsp.model.quality import quality
from ctsp2tsp.model.result import Assessment, Result
from ctsp2tsp.model.units import in_words
from ctsp2tsp.text import format_cost, listing

Facts = dict[str, str | None]

MOST_SHOWN = 200
_FIRST_FEW = 20
_SMALLEST_GAP = 5e-6  # that three decimals of a percentage show


def describe(instance: Instance) -> str:
    return f"{instance.name}: {size(instance)}, {route_shape(instance)}"


def amount(cost: float, unit: str | None) -> str:
    """The number for scripts, and beside it what it means."""
    if unit is None:
        return format_cost(cost)
    return f"{format_cost(cost)} ({in_words(cost, unit)})"


def headline(instance: Instance, assessment: Assessment) -> Facts:
    """What a person asks first: how long the route is, when it is back, and how good it is."""
    clock, schedule = instance.clock, assessment.schedule
    return {
        "cost": None if assessment.cost is None else amount(assessment.cost, instance.unit),
        **({} if clock is None or schedule is None else time_facts(instance, clock, schedule)),
        "splits": None if instance.split_price is None else f"{assessment.splits:,}",
        "objective": _objective(instance, assessment),
        "status": _status(assessment) if assessment.feasible else None,
    }


def _objective(instance: Instance, assessment: Assessment) -> str | None:
    cost, objective, priced = assessment.cost, assessment.objective, priced_things(instance)
    if cost is None or objective is None or not priced:
        return None
    return (
        f"{format_cost(objective)} (the cost, and {format_cost(objective - cost)} for {' and '.join(priced)})"
    )


def _status(assessment: Assessment) -> str:
    """The first word is the JSON's `status`, for scripts."""
    words = quality(assessment)
    return "optimal (proven)" if words == "optimal" else f"feasible (verified; {words})"


def details(instance: Instance, assessment: Assessment, *, with_bound: bool, with_penalty: bool) -> Facts:
    """Those who bring a table see M only `with_penalty`, and at a terminal the bound only `with_bound`."""
    penalty = None
    if (
        assessment.penalty
        and assessment.penalised_cost is not None
        and (with_penalty or not instance.columns)
    ):
        added = "the penalties" if instance.paths else "m×M"
        penalty = (
            f"M = {format_cost(assessment.penalty)} ({format_cost(assessment.penalised_cost)} with {added})"
        )
    bound = _with_gap(assessment.lower_bound, assessment.gap)
    levels = ", ".join(f"{level.name} ({len(level.labels):,})" for level in instance.levels)
    return {
        "lower bound": bound if with_bound or not (instance.columns and is_terminal()) else None,
        "best known": _with_gap(assessment.best_known, assessment.best_known_gap),
        "penalty": penalty,
        "levels": levels if instance.paths else None,
    }


def priced_things(instance: Instance) -> list[str]:
    """What can make the objective more than the cost."""
    has_price = {
        "broken rules": any(rule.price is not None for rule in instance.rules),
        "lateness": instance.clock is not None and instance.clock.late_price is not None,
        "splits": instance.split_price is not None,
    }
    return [thing for thing, priced in has_price.items() if priced]


def _with_gap(value: float | None, gap: float | None) -> str | None:
    if value is None:
        return None
    return format_cost(value) if gap is None else f"{format_cost(value)} (gap {_percent(gap)})"


def _percent(gap: float) -> str:
    """Rounded upwards, so that no route looks better than it is."""
    percent = 100 * Decimal(str(gap))
    if gap == 0 or abs(gap) >= _SMALLEST_GAP:
        return f"{percent.quantize(Decimal('0.001'), ROUND_CEILING, Context(prec=MAX_PREC))}%"
    return f"{float(Context(prec=2, rounding=ROUND_CEILING).plus(percent)):.1e}%"


def why_unproven(assessment: Assessment) -> str | None:
    """Explains a gap of nothing, or next to nothing, beside a tour that is not proven optimal."""
    gap, bound, objective = assessment.gap, assessment.lower_bound, assessment.objective
    if gap == 0:
        return None
    if gap is not None and bound is not None and objective is not None and gap < _SMALLEST_GAP:
        return (
            f"a proof needs a gap of exactly 0; a tour up to {objective - bound:.3g} better may still exist"
        )
    if assessment.best_known_gap == 0:
        return "this equals the best-known cost, which comes from a catalogue; this run did not prove it"
    return None


def print_broken_rules(instance: Instance, assessment: Assessment) -> None:
    """Those with a price. A broken hard rule is a violation."""
    broken = set(assessment.broken_rules)
    paid = [
        (rule.text, format_cost(rule.price))
        for rule in instance.rules
        if rule.price is not None and rule.text in broken
    ]
    if paid:
        print()
        print_table(("broken rule", "price"), paid, right=["price"], indent=2)


def visiting_order(instance: Instance, result: Result, *, table_follows: bool) -> Facts:
    """The clusters in the order of their first visit, and the stops.

    A script that reads a pipe gets these lines in full. A person gets the table that follows, or a few ids.
    """
    if table_follows and is_terminal():
        return {}
    clusters = instance.clusters[instance.route_of(result.tour)]
    clusters = clusters[clusters != DEPOT]
    firsts = np.sort(np.unique(clusters, return_index=True)[1])
    labels = [instance.labels[cluster] for cluster in clusters[firsts].tolist()]
    most = _FIRST_FEW if is_terminal() else MOST_SHOWN
    some = f"{listing(result.tour, _FIRST_FEW)} (-o FILE writes them all)"
    return {
        "clusters": listing(labels, most) if instance.m > 1 else None,
        "tour": listing(result.tour, most) if instance.n <= most else some,
    }
