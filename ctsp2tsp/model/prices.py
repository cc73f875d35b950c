"""What users pay, in the units of the costs, to be late or to split a cluster."""

from numbers import Real

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.arrays import Cost
from ctsp2tsp.model.limits import MAX_MAGNITUDE


def checked_price(option: str, price: object) -> Cost | None:
    if price is None:
        return None
    if isinstance(price, bool) or not isinstance(price, Real) or not 0 <= float(price) <= MAX_MAGNITUDE:
        raise InputError(f"{option} must be a number from 0 to {MAX_MAGNITUDE:.0e}, not {price!r}")
    return int(float(price)) if float(price).is_integer() else float(price)
