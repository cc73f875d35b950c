"""One number for any tour of a `Routing`, whether or not it keeps what must hold."""

import numpy as np

from ctsp2tsp_adapters.routing import Ints, Routing
from ctsp2tsp_adapters.timing import Timing

_MOST_PRICES = 2**60  # far above what a form's `max_edge` lets a tour pay


def ceiling(routing: Routing) -> int:
    """More than any tour's length. A bound that reaches it proves that no tour is valid."""
    prices = sum(clause.price or 0 for clause in routing.clauses)
    if routing.timing and routing.timing.late_price:
        prices += min(_MOST_PRICES, routing.timing.late_price * _most_lateness(routing.timing))
    return sum(map(int, routing.matrix.max(axis=1))) + prices + 1


def objective(routing: Routing, order: Ints) -> int:
    return routing.length(order) if _is_valid(routing, order) else ceiling(routing)


def _most_lateness(timing: Timing) -> int:
    last_arrival = int(timing.earliest.max()) + sum(map(int, timing.travel.max(axis=1)))
    return sum(max(0, last_arrival - latest) for latest in timing.latest.tolist())


def _is_valid(routing: Routing, order: Ints) -> bool:
    if routing.timing and routing.timing.late_price is None and routing.timing.lateness(order):
        return False
    if routing.ranks is not None:
        ranks = routing.ranks[np.roll(order, -int(order.argmin()))]
        if (np.maximum.accumulate(ranks) - ranks > routing.relax).any():
            return False
    return all(clause.price is not None for clause in routing.broken(order))
