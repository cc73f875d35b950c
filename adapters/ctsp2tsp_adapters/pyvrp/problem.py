"""A routing problem as the arrays that PyVRP takes."""

import numpy as np

from ctsp2tsp_adapters.routing import Ints, Routing
from ctsp2tsp_adapters.timing import NEVER, Timing

_PENALTY_FACTOR = 10  # M is this many times the largest cost, as in the papers
_MOST_TICKS = 10**9  # PyVRP multiplies lateness by up to 100,000 in 64 bits


def exits(routing: Routing) -> Ints:
    """How many clusters each arc leaves. A valid tour leaves each of them once."""
    counts = np.zeros_like(routing.matrix)
    for stops in routing.members[routing.n :]:
        counts[stops] += 1
        counts[np.ix_(stops, stops)] -= 1
    return counts


def arrays(routing: Routing, initial: Ints | None) -> tuple[Ints, ...]:
    """Costs with M, travel times, earliest and latest times, and a starting tour, which may be empty."""
    costs = routing.matrix + (_PENALTY_FACTOR * int(routing.matrix.max()) + 1) * exits(routing)
    timing = routing.timing or Timing(
        np.zeros_like(costs), np.zeros_like(costs[0]), np.full(routing.n, NEVER)
    )
    start = np.zeros(0, np.int64) if initial is None else np.roll(initial, -int(initial.argmin()))
    return costs, *_coarsened(timing), start


def _coarsened(timing: Timing) -> tuple[Ints, Ints, Ints]:
    """Rounded against the route, so that what PyVRP calls punctual is so."""
    closing = timing.latest < NEVER
    most = max(timing.travel.max(), timing.earliest.max(), timing.latest[closing].max(initial=0))
    tick = max(1, -(-int(most) // _MOST_TICKS))
    travel, earliest = -(-timing.travel // tick), -(-timing.earliest // tick)
    return travel, earliest, np.where(closing, np.maximum(timing.latest // tick, earliest), NEVER)
