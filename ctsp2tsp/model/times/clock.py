"""The route's times as numbers."""

from datetime import date, datetime, time, timedelta, timezone
from typing import Any, NamedTuple

import numpy as np

from ctsp2tsp.model.arrays import Floats
from ctsp2tsp.model.times.parsing import MINUTE
from ctsp2tsp.model.times.wording import length_of_time, time_of_day
from ctsp2tsp.text import format_cost

_GRACE_SHARE = 1e-9
_MOST_GRACE = 5e-6


class Clock(NamedTuple):
    """All times are seconds after midnight if `in_seconds`, and else in the units of the costs."""

    depart: float
    service: Floats  # 0 at the depots
    earliest: Floats  # -inf where there is none
    latest: Floats  # inf where there is none
    in_seconds: bool
    by_durations: bool  # legs are timed by the instance's `durations`, and not by its costs
    pace: float  # the time that one unit of those takes
    late_price: float | None = None  # as it was given; None if windows must hold
    priced_time: float = 1  # the lateness that costs `late_price`: a minute, if the unit is known
    day: date | None = None  # on which the route leaves, if a time had a date
    zone: timezone | None = None  # if a date stated one
    speed: str | None = None  # as it was given
    unit: str | None = None  # of the costs, as it was given
    warnings: tuple[str, ...] = ()

    @property
    def has_windows(self) -> bool:
        """Whether a route can be late. Times to open alone only make it wait."""
        return bool(np.isfinite(self.latest).any())

    @property
    def grace(self) -> float:
        """Lateness up to this, a few microseconds at most, is taken for the rounding of sums."""
        span = np.max(self.latest - self.depart, where=np.isfinite(self.latest), initial=0)
        return min(_GRACE_SHARE * float(span), _MOST_GRACE)

    def moment(self, value: float, *, precise: bool = False) -> str:
        """A point in time, as people write it."""
        return time_of_day(value, precise=precise) if self.in_seconds else format_cost(value)

    def duration(self, value: float, *, precise: bool = False) -> str:
        """A length of time, as people write it."""
        return length_of_time(value, precise=precise) if self.in_seconds else format_cost(value)

    def on_day(self, day: date, seconds: float) -> datetime:
        """A point in time, for a route that leaves on that day."""
        return datetime.combine(day, time(), self.zone) + timedelta(seconds=seconds)

    def window(self, stop: int) -> str:
        """Such as "09:00-12:00", "from 09:00" or "by 12:00"; empty for a stop without one."""
        opens, closes = (
            self.moment(end, precise=end % MINUTE != 0) if np.isfinite(end) else ""
            for end in (float(self.earliest[stop]), float(self.latest[stop]))
        )
        if opens and closes:
            return f"{opens}-{closes}"
        return f"from {opens}" if opens else closes and f"by {closes}"

    def to_dict(self) -> dict[str, Any]:
        """For JSON. `Times.from_dict` states the same clock again."""
        depart: object = f"{self.depart:.9f} s" if self.in_seconds else self.depart
        if self.day is not None:
            depart = self.on_day(self.day, self.depart).isoformat()
        columns = {
            key: [value if np.isfinite(value) else None for value in getattr(self, key).tolist()]
            for key in ("service", "earliest", "latest")
        }
        options = {key: getattr(self, key) for key in ("in_seconds", "speed", "unit", "late_price")}
        return {"depart": depart, **options, **columns}
