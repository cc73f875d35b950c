"""Time windows in whole ticks.

Times with few decimals are scaled without loss. Others are rounded in the route's favour, so that no punctual
route is lost and every bound holds. The ticks are then so short that all the rounding along a route stays
within the verifier's grace.
"""

import math
from fractions import Fraction
from typing import Self

import numpy as np

from ctsp2tsp.model.arrays import Floats, Ints
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.times.clock import Clock
from ctsp2tsp.reductions.circuit import FREE
from ctsp2tsp.reductions.groups import Groups
from ctsp2tsp.reductions.scaling import Scaling
from ctsp2tsp_adapters.timing import NEVER, Timing

_MOST_DECIMALS = 6
_LATEST_ARRIVAL = 2**59
_EXACT_FLOAT = 2**50
_NOISE = 2e-15  # of a time, from the few operations that made it


class Windows:
    """An instance's times between the nodes of its `Routing`, counted from the departure."""

    def __init__(self, instance: Instance, clock: Clock, groups: Groups) -> None:
        self._clock = clock
        leaving, entering = groups.stops_of_arcs()
        travel = instance.travel_times(leaving[:, None], entering)
        travel[leaving == FREE] = travel[:, entering == FREE] = 0
        travel[np.isinf(travel)] = 0  # the costs forbid these legs
        travel[1:] += clock.service[groups.stops, None]
        np.fill_diagonal(travel, 0)
        earliest = np.append(0, np.maximum(clock.earliest[groups.stops] - clock.depart, 0))
        latest = np.where(entering == FREE, np.inf, clock.latest[entering] - clock.depart)
        self._longest = float(earliest.max() + travel.max(axis=1).sum())  # no tour takes more
        latest[latest > self._longest] = np.inf
        self._closing = np.isfinite(latest)
        if clock.late_price is None:  # then it does not matter how far past the last window a time lies
            beyond = math.floor(2 * latest[self._closing].max(initial=0)) + 1
            travel, earliest = np.minimum(travel, beyond), np.minimum(earliest, beyond)
            latest = np.maximum(latest, -1)
            self._longest = min(self._longest, (len(travel) + 1) * beyond)
        self.travel, self.earliest, self.latest = travel, earliest, latest

    @classmethod
    def of(cls, instance: Instance, groups: Groups) -> Self | None:
        return cls(instance, instance.clock, groups) if instance.clock and instance.has_windows else None

    @property
    def prices(self) -> tuple[int, ...]:
        """The most that a tour can pay for lateness, if that has a price."""
        if self._clock.late_price is None:
            return ()
        lateness = (self._longest - np.minimum(self.latest[self._closing], 0)).sum()
        return (math.ceil(max(lateness, self._longest) * self._price) + 1,)

    def fit(self, scaling: Scaling, max_edge: int) -> tuple[Timing, Scaling]:
        """`scaling` has `prices` among its own. It is made finer if a tick's price needs that."""
        lossless = self._lossless_scale()
        if self._clock.late_price is None:
            return self._timing(lossless or self._fine_scale(), exact=lossless is not None), scaling
        room = min(max_edge, _EXACT_FLOAT) // max(scaling.dearest, scaling.all_prices, 1)
        if lossless and scaling.exact:
            price = Fraction(scaling.scale) * self._price / lossless
            if price.denominator <= room:
                finer = scaling._replace(scale=scaling.scale * price.denominator)
                return self._timing(lossless, exact=True)._replace(late_price=price.numerator), finer
        if scaling.exact and room:
            scaling = scaling._replace(scale=scaling.scale * 10 ** (len(str(room)) - 1))
        return self._timing(scaling.scale * float(self._price), exact=False)._replace(late_price=1), scaling

    @property
    def _price(self) -> Fraction:
        """Of one unit of time."""
        return Fraction(str(self._clock.late_price)) / Fraction(self._clock.priced_time).limit_denominator()

    def _lossless_scale(self) -> int | None:
        ends = np.append(self.earliest, self.latest[self._closing])
        for factor in (10**decimals for decimals in range(_MOST_DECIMALS + 1)):
            if (self._longest + abs(self._clock.depart)) * factor > _EXACT_FLOAT:
                break
            if _are_whole(ends, factor, abs(self._clock.depart)) and _are_whole(self.travel, factor, 0):
                return int(factor)
        return None

    def _fine_scale(self) -> float:
        finest = _LATEST_ARRIVAL / max(self._longest, 1)
        return min(finest, (len(self.travel) + 3) / self._clock.grace) if self._clock.grace else finest

    def _timing(self, scale: float, *, exact: bool) -> Timing:
        def ticks(times: Floats) -> Ints:
            return (np.rint(times * scale) if exact else np.floor(times * scale)).astype(np.int64)

        latest = ticks(np.where(self._closing, self.latest, 0)) + (not exact)
        return Timing(ticks(self.travel), ticks(self.earliest), np.where(self._closing, latest, NEVER))


def _are_whole(times: Floats, factor: int, shift: float) -> bool:
    """`shift` was taken off the times, and has left its own rounding in them."""
    scaled = times * factor
    return bool((np.abs(scaled - np.rint(scaled)) <= _NOISE * (np.abs(scaled) + shift * factor)).all())
