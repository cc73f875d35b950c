"""Times and distances for people to read."""

from ctsp2tsp.model.streets import format_metres
from ctsp2tsp.text import format_cost


def in_words(cost: float, unit: str | None) -> str:
    """Rounded, such as "1 h 30 min" or "43.5 km"."""
    if unit is None:
        return format_cost(cost)
    return _duration(cost) if unit == "seconds" else format_metres(cost)


def with_unit(cost: float, unit: str | None) -> str:
    """In full and then in words, such as "5423.1 s (1 h 30 min)"."""
    if unit is None:
        return format_cost(cost)
    large = cost >= (60 if unit == "seconds" else 1000)
    return f"{format_cost(cost)} {unit[0]}" + f" ({in_words(cost, unit)})" * large


def _duration(seconds: float) -> str:
    if seconds < 59.5:
        return f"{seconds:.0f} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"
