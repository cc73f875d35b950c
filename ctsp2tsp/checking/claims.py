"""Say what a stated cost is: the true one, the true one plus m×M, or wrong."""

import math
from decimal import Decimal

from ctsp2tsp.model.arrays import Cost, Ints
from ctsp2tsp.model.extent import largest_cost
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.result import Claim
from ctsp2tsp.reductions import TspReduction, portable_reduction
from ctsp2tsp.text import format_cost


def _agrees(instance: Instance, claimed: Cost, cost: Cost) -> bool:
    """Whole costs must be equal. Real ones may be rounded, if that keeps about four digits."""
    if instance.costs.integral and float(cost).is_integer():
        return claimed == cost
    last_place = 10.0 ** min(0, int(Decimal(str(claimed)).normalize().as_tuple().exponent))
    return math.isclose(claimed, cost, rel_tol=1e-9, abs_tol=min(last_place / 2, abs(cost) / 2_000))


def judge_claim(
    instance: Instance,
    route: Ints,
    cost: Cost,
    claimed: Cost,
    reduction: TspReduction | None,
    objective: Cost | None,
) -> Claim:
    """`reduction` is None when the tour is not valid, or when the problem has no transformation."""
    stated, true = format_cost(claimed), format_cost(cost)
    if _agrees(instance, claimed, cost):
        return Claim(claimed, "true", f"{stated} is the true cost")
    if objective is not None and _agrees(instance, claimed, objective):
        return Claim(claimed, "true", f"{stated} is the objective: the true cost {true} and the prices paid")
    wrong = f"{stated} is wrong: the true cost is {true}"
    if reduction is None:
        return Claim(claimed, "wrong", wrong)

    count = reduction.penalised_edges
    usual = reduction if reduction.choice == "auto" else portable_reduction(instance)
    for penalty, origin in _candidate_penalties(instance, claimed - cost, reduction, usual):
        if count and _agrees(instance, claimed, cost + count * penalty):
            message = f"{stated} is the true cost {true} plus m×M = {count}×{format_cost(penalty)} ({origin})"
            return Claim(claimed, "penalised", message, penalty)
    for known in (reduction, usual):
        if claimed == known.tsp.length(known.order_of(route)):
            message = f"{stated} is the cost in the file that `transform` writes; the true cost is {true}"
            return Claim(claimed, "penalised", message, known.penalty)

    if count and instance.costs.integral and claimed > cost and (claimed - cost) % count == 0:
        implied = format_cost((claimed - cost) // count)
        wrong += f" (if it includes m×M with M = {implied}, say so with --penalty {implied})"
    return Claim(claimed, "wrong", wrong)


def _candidate_penalties(
    instance: Instance, excess: Cost, given: TspReduction, usual: TspReduction
) -> list[tuple[Cost, str]]:
    """Only an M that somebody would choose explains a claim: one in m wrong numbers fits some M."""
    largest = largest_cost(instance.costs)
    candidates = [
        (usual.penalty, "the default M"),
        (10 * largest, "10 × the largest cost, as in the papers"),
        (given.penalty, "the M of --penalty"),
    ]
    implied = excess / max(1, given.penalised_edges)
    if implied > largest > 0:
        multiple = round(implied / largest)
        candidates.append((multiple * largest, f"{multiple} × the largest cost"))
        candidates.append((int(float(f"{implied:.1e}")), "a round number"))
    return candidates
