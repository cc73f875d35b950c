"""The lines that `solve` and `verify` print for people."""

import numpy as np

from ctsp2tsp.cli.shared.terminal import print_table
from ctsp2tsp.model.description import route_shape, size
from ctsp2tsp.model.instance import DEPOT, Instance
from ctsp2tsp.model.result import Assessment, Result
from ctsp2tsp.outputs.units import in_words
from ctsp2tsp.text import format_cost, listing

MOST_SHOWN = 200
_SMALLEST_GAP = 5e-6  # that three decimals of a percentage show


def describe(instance: Instance) -> str:
    return f"{instance.name}: {size(instance)}, {route_shape(instance)}"


def amount(cost: float, unit: str | None) -> str:
    """The number for scripts, and beside it what it means."""
    if unit is None:
        return format_cost(cost)
    return f"{format_cost(cost)} ({in_words(cost, unit)})"


def costs(instance: Instance, assessment: Assessment, *, with_penalty: bool) -> dict[str, str | None]:
    """M means nothing to those who bring a table, so they see it only `with_penalty`."""

    def with_gap(value: float | None, gap: float | None) -> str | None:
        if value is None:
            return None
        return format_cost(value) if gap is None else f"{format_cost(value)} (gap {_percent(gap)})"

    cost, objective, penalty = assessment.cost, None, None
    if cost is not None and assessment.objective is not None and has_prices(instance):
        prices = format_cost(assessment.objective - cost)
        objective = f"{format_cost(assessment.objective)} (the cost, and {prices} for broken rules)"
    if (
        assessment.penalty
        and assessment.penalised_cost is not None
        and (with_penalty or not instance.columns)
    ):
        added = "the penalties" if instance.paths else "m×M"
        penalty = (
            f"M = {format_cost(assessment.penalty)} ({format_cost(assessment.penalised_cost)} with {added})"
        )
    levels = ", ".join(f"{level.name} ({len(level.labels):,})" for level in instance.levels)
    return {
        "levels": levels if instance.paths else None,
        "cost": None if cost is None else amount(cost, instance.unit),
        "objective": objective,
        "lower bound": with_gap(assessment.lower_bound, assessment.gap),
        "best known": with_gap(assessment.best_known, assessment.best_known_gap),
        "penalty": penalty,
    }


def has_prices(instance: Instance) -> bool:
    return any(rule.price is not None for rule in instance.rules)


def _percent(gap: float) -> str:
    return f"{gap:.3%}" if gap == 0 or abs(gap) >= _SMALLEST_GAP else f"{100 * gap:.1e}%"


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


def visiting_order(instance: Instance, result: Result) -> dict[str, str | None]:
    """The clusters in the order of their first visit, and the stops."""
    clusters = instance.clusters[instance.route_of(result.tour)]
    clusters = clusters[clusters != DEPOT]
    firsts = np.sort(np.unique(clusters, return_index=True)[1])
    labels = [instance.labels[cluster] for cluster in clusters[firsts].tolist()]
    more = " (-o FILE writes them all)" if instance.n > MOST_SHOWN else ""
    return {
        "clusters": listing(labels, MOST_SHOWN) if instance.m > 1 else None,
        "tour": listing(result.tour, 20 if more else MOST_SHOWN) + more,
    }
