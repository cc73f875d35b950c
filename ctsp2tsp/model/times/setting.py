"""Set the clock: read the stated times, and settle their unit and their day."""

import math
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.arrays import Floats
from ctsp2tsp.model.limits import MAX_MAGNITUDE
from ctsp2tsp.model.prices import checked_price
from ctsp2tsp.model.times.clock import Clock
from ctsp2tsp.model.times.columns import Series, read_durations, read_moments, read_option, read_windows
from ctsp2tsp.model.times.days import across_midnight, first_day, on_next_day, time_zone
from ctsp2tsp.model.times.parsing import (
    DAY,
    HOUR,
    METRES,
    MINUTE,
    SECONDS,
    Reading,
    TimeError,
    read_duration,
    read_moment,
    read_speed,
)
from ctsp2tsp.model.times.stated import Times
from ctsp2tsp.text import listing

_KNOWN_UNITS = {"seconds": "s", "metres": "m"}
_NO_UNIT = (
    "needs to know how long the legs take: give --matrix-unit s, min or h if the costs are times, "
    "or --matrix-unit m or km with --speed if they are distances"
)


class Ground(NamedTuple):
    """What the clock needs to know of the instance."""

    ids: Sequence[object]
    start: int | None
    end: int | None
    open: bool
    unit: str | None  # of the costs, if their source says it
    has_durations: bool


class _Travel(NamedTuple):
    pace: float | None  # the time for a unit of cost; None if the instance's durations say it
    known: bool  # that time is in seconds
    plain: int | None  # the seconds that a plain number stands for, if it can stand for any


class _Scale(NamedTuple):
    """Turns a reading into the clock's unit."""

    travel: _Travel
    of_day: bool  # there are clock times
    in_seconds: bool
    day: date | None

    def value(self, reading: Reading) -> float:
        if reading.kind in ("span", "clock"):
            if not self.travel.known:
                raise TimeError(_NO_UNIT)
            return reading.value + (DAY * (reading.day - self.day).days if reading.day and self.day else 0)
        if reading.kind == "dotted" and self.of_day:
            return reading.as_clock
        if not self.in_seconds or reading.value in (0, math.inf):
            return reading.value
        if self.of_day or self.travel.plain is None:
            raise TimeError(
                "is a number without a unit; write a time like 09:30 and a length of time like 5 min, "
                "or put the unit in the heading, like service_min"
            )
        return reading.value * self.travel.plain


def set_clock(times: Times, ground: Ground) -> Clock:
    travel, ids = _travel(times, ground), ground.ids
    depart = read_option("--depart", times.depart, read_moment)
    usual = read_option("--service", times.usual_service, read_duration)
    service = read_durations(times.service, ids)
    opens, closes = _ends(times, ids)
    _refuse_huge(depart, usual, service, opens)
    everything = (depart, usual, service, opens, closes)
    readings = [reading for series in everything for reading in series.filled]
    of_day = _has_clock_times(depart, opens, closes, travel)
    with_units = of_day or any(reading.kind == "span" for reading in readings)
    in_seconds = travel.known and (with_units or travel.plain in (1, None))
    zone = time_zone(depart, (opens, closes))
    scale = _Scale(travel, of_day, in_seconds, first_day(depart, (opens, closes)))

    leaving, usual_stay, stays, earliest, latest = (series.values(scale.value) for series in everything)
    stays = np.where(np.isnan(stays), np.nan_to_num(usual_stay), stays)
    stays[[depot for depot in (ground.start, ground.end) if depot is not None]] = 0
    if np.isnan(leaving[0]) and ground.start is not None:
        leaving = earliest[[ground.start]]
    start_time = float(np.nan_to_num(leaving[0]))
    warnings = _settle_days(opens, closes, earliest, latest, start_time, ids) if of_day else []
    _refuse_empty_windows(closes, earliest, latest, of_day)
    if ground.open and ground.start is not None:
        latest[ground.start] = np.nan  # the route does not come back to it
    warnings += _guesses(readings, scale, unit_is_given=times.unit is not None)
    if times.late_price is not None and (closed := np.flatnonzero(latest < start_time).tolist()):
        warnings.append(f"these windows close before the route leaves: {listing([ids[k] for k in closed])}")
    unit_seconds = 1 if in_seconds else travel.plain
    return Clock(
        depart=start_time,
        service=stays,
        earliest=np.where(np.isnan(earliest), -np.inf, earliest),
        latest=np.where(np.isnan(latest), np.inf, latest),
        in_seconds=in_seconds,
        by_durations=travel.pace is None,
        pace=(travel.pace or 1) if in_seconds or not travel.known else 1,
        late_price=checked_price("--late-price", times.late_price),
        priced_time=MINUTE / unit_seconds if unit_seconds else 1,
        day=scale.day,
        zone=zone,
        speed=None if times.speed is None else str(times.speed),
        unit=times.unit,
        warnings=tuple(warnings),
    )


def _travel(times: Times, ground: Ground) -> _Travel:
    known = _KNOWN_UNITS.get(ground.unit or "")
    if times.unit is not None and times.unit not in SECONDS | METRES:
        raise InputError(f"--matrix-unit must be s, min, h, m or km, not {times.unit!r}")
    if known and times.unit not in (None, known):
        raise InputError(f"--matrix-unit {times.unit}: the costs are known to be {ground.unit}; leave it out")
    unit = times.unit or known
    if times.speed is None:
        if unit in SECONDS:
            return _Travel(SECONDS[unit], True, SECONDS[unit])
        if ground.has_durations:
            return _Travel(None, True, 1)
        if unit in METRES:
            raise InputError("the costs are distances, so the clock needs a speed, such as --speed 30km/h")
        return _Travel(1, False, None)
    try:
        speed, has_unit = read_speed(times.speed)
    except TimeError as error:
        raise InputError(f"--speed '{times.speed}' {error}") from error
    if unit in SECONDS:
        raise InputError("--speed turns distances into times, but the costs are times already; leave it out")
    if unit is None and has_unit:
        raise InputError("--speed needs to know what the distances are: give --matrix-unit m or km")
    if unit is not None and not has_unit:
        raise InputError(f"--speed {times.speed} needs its unit, such as 30km/h or 20mph")
    return _Travel((1 if unit is None else METRES[unit] * HOUR) / speed, has_unit, None)


def _ends(times: Times, ids: Sequence[object]) -> tuple[Series, Series]:
    if times.window is None:
        return read_moments(times.earliest, ids), read_moments(times.latest, ids)
    opens, closes = read_windows(times.window, ids)
    return (
        opens if times.earliest is None else read_moments(times.earliest, ids),
        closes if times.latest is None else read_moments(times.latest, ids),
    )


def _has_clock_times(depart: Series, opens: Series, closes: Series, travel: _Travel) -> bool:
    """9.30 is a time of day beside other such times, or if legs have a unit and no number is over 24."""
    readings = [*depart.filled, *opens.filled, *closes.filled]
    plainly = any(reading.kind == "clock" for reading in readings)
    dotted = [
        (series, each)
        for series in (depart, opens, closes)
        for each in series.filled
        if each.kind == "dotted"
    ]
    if not dotted or not travel.known or (not plainly and any(each.value > 24 for each in readings)):
        return plainly
    fractions = [(series, each) for series, each in dotted if each.value % 1]
    in_quarters = all(each.value % 0.25 == 0 for _, each in fractions)
    if fractions and (in_quarters or (travel.plain == HOUR and not plainly)):
        series, reading = fractions[0]
        series.refuse(reading, "may be hours and minutes, or decimal hours; write it like 09:30")
    return True


def _settle_days(
    opens: Series, closes: Series, earliest: Floats, latest: Floats, depart: float, ids: Sequence[object]
) -> list[str]:
    def has_its_day(reading: Reading) -> bool:
        return reading.kind in ("span", "plain") or reading.day is not None

    if (zero := Reading("plain", 0)) in closes.readings:
        closes.refuse(zero, "is a number without a unit; leave it blank for no limit, or write 24:00")
    undated = ~(closes.where(has_its_day) | (np.isnan(latest) & opens.where(has_its_day)))
    across_midnight(earliest, latest, undated, depart)
    moved = on_next_day(earliest, latest, undated & ~(latest < earliest), depart)
    if not moved.any():
        return []
    stops = listing([ids[stop] for stop in np.flatnonzero(moved).tolist()])
    return [f"the times of these stops are taken to be on the day after the departure: {stops}"]


def _refuse_empty_windows(closes: Series, earliest: Floats, latest: Floats, of_day: bool) -> None:
    if (empty := latest < earliest).any():
        hint = "; use the 24-hour clock, and write a time on the next day like 09:00+1" * of_day
        raise InputError(f"{closes.describe(int(empty.argmax()))} closes the window before it opens{hint}")


def _refuse_huge(*columns: Series) -> None:
    for series in columns:
        for reading in series.filled:
            if abs(reading.value) > MAX_MAGNITUDE:
                series.refuse(reading, f"is over the limit of {MAX_MAGNITUDE:.0e}")


def _guesses(readings: list[Reading], scale: _Scale, *, unit_is_given: bool) -> list[str]:
    """Warn where numbers were read in the likeliest way, and not in the only one."""
    kinds = {reading.kind for reading in readings if reading.value}
    if scale.of_day:
        is_sure = any(reading.kind == "clock" for reading in readings)
        return [] if is_sure else ["numbers such as 9.30 are taken as times of day, such as 09:30"]
    if scale.in_seconds and not unit_is_given and kinds - {"span"}:
        return ["times without a unit are taken as seconds, as the travel times are"]
    return []
