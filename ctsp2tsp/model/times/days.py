"""Which day a time lies on: dates, and shifts that run past midnight."""

from collections.abc import Sequence
from datetime import date, timezone

import numpy as np
from numpy.typing import NDArray

from ctsp2tsp.model.arrays import Floats
from ctsp2tsp.model.times.columns import Series
from ctsp2tsp.model.times.parsing import DAY, HOUR

_LONGEST_NIGHT = 16 * HOUR  # a longer window across midnight is more likely to have its ends swapped
_FIRST_EVENING_HOUR = 13 * HOUR  # before it, `9:00-5:00` may be on a twelve-hour clock


def time_zone(depart: Series, ends: Sequence[Series]) -> timezone | None:
    """The one that the dated times state, if any does."""
    offset = None
    for series in (depart, *ends):
        for reading in series.filled:
            if reading.day and reading.zone is not None:
                if offset not in (None, reading.zone):
                    series.refuse(
                        reading, "is in another time zone than the other times; give them all in one"
                    )
                offset = reading.zone
    return None if offset is None else timezone(offset)


def first_day(depart: Series, ends: Sequence[Series]) -> date | None:
    """The day on which the route leaves, if any time has a date."""
    dated = [each for series in (depart, *ends) for each in series.filled if each.day]
    leaving = depart.readings[0]
    if leaving is not None and leaving.day:
        return leaving.day
    if not dated:
        return None
    day, seconds = min((each.day or date.max, each.value) for each in dated)
    last = max(((each.day or day) - day).days * DAY + each.value for each in dated)
    on_the_eve = leaving is not None and leaving.value > max(last, seconds + DAY / 2)
    return date.fromordinal(day.toordinal() - on_the_eve)


def across_midnight(earliest: Floats, latest: Floats, undated: NDArray[np.bool_], depart: float) -> None:
    """Give a window such as 22:00-02:00 its two days, in place."""
    latest[undated & (latest == 0)] = DAY
    night = undated & (latest < earliest) & (earliest >= _FIRST_EVENING_HOUR)
    night &= latest + DAY - earliest <= _LONGEST_NIGHT
    still_open = night & (depart <= latest)
    earliest[still_open] = 0
    latest[night & ~still_open] += DAY


def on_next_day(
    earliest: Floats, latest: Floats, undated: NDArray[np.bool_], depart: float
) -> NDArray[np.bool_]:
    """Move, in place, the windows that are nearer to the departure on the next day. Returns which."""
    last_end = np.where(np.isnan(latest), np.where(earliest > 0, earliest, np.nan), latest)
    moved: NDArray[np.bool_] = undated & (depart - last_end > DAY / 2)
    earliest[moved] += DAY
    latest[moved] += DAY
    return moved
