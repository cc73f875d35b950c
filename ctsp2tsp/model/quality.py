"""How good a route is, in the words that the terminal, batches and the page all use."""

from decimal import ROUND_CEILING, Context, Decimal
from typing import Protocol

from ctsp2tsp.model.arrays import Cost

_LEAST_PERCENT = Decimal("0.001")
_UPWARDS = Context(prec=2, rounding=ROUND_CEILING)


class Assessed(Protocol):
    """A result or a report."""

    @property
    def feasible(self) -> bool: ...
    @property
    def objective(self) -> Cost | None: ...
    @property
    def lower_bound(self) -> Cost | None: ...


def quality(assessment: Assessed) -> str:
    """Such as "optimal" or "at most 0.3% above the best possible". Figures are rounded against the route."""
    bound = assessment.lower_bound
    objective = assessment.objective
    if not assessment.feasible or objective is None:
        return "not valid"
    if bound is None:
        return "not proven optimal"
    if bound >= objective:
        return "optimal"
    excess = Decimal(str(objective)) - Decimal(str(bound))
    if bound <= 0:  # A share of such a bound means nothing.
        return f"at most {_rounded_up(excess)} above the best possible"
    percent = max(100 * excess / Decimal(str(bound)), _LEAST_PERCENT)
    return f"at most {_rounded_up(percent)}% above the best possible"


def _rounded_up(value: Decimal) -> str:
    return f"{_UPWARDS.plus(value).normalize():f}"
