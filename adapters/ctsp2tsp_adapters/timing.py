"""Time windows for a solver, in whole *ticks* after the departure."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

NEVER = 2**61  # the `latest` of a stop that has none


class Timing(NamedTuple):
    """The tour leaves stop 0 at time 0, and `latest[0]` is for its return.

    Service begins at the arrival or at `earliest`, whichever is later. What that is past `latest` is the
    stop's lateness, and the clock is never set back. Every arrival of every tour is below 2**60. A tick can
    be a nanosecond, so without a price, sum lateness or multiply it by a weight only in floating point.
    """

    travel: NDArray[np.int64]  # from the beginning of service at i to the arrival at j; not always metric
    earliest: NDArray[np.int64]  # never negative; 0 for stop 0
    latest: NDArray[np.int64]  # not below `earliest`, unless it is negative: the stop closed before time 0
    # Added to the length for each tick of lateness; None if windows must hold. The most that a tour can pay
    # counts among the prices whose sum the form's `max_edge` bounds.
    late_price: int | None = None

    def lateness(self, order: NDArray[np.int64]) -> int:
        """Summed over a tour, which may begin at any stop."""
        stops = np.roll(order, -int(order.argmin()))
        following = np.roll(stops, -1)
        legs = (self.travel[stops, following], self.earliest[following], self.latest[following])
        now = total = 0
        for travel, earliest, latest in zip(*(values.tolist() for values in legs), strict=True):
            now = max(now + travel, earliest)
            total += max(0, now - latest)
        return total
