"""A route's schedule as columns of the route table."""

from datetime import UTC, date, datetime, time, timedelta
from typing import Any, Self

from ctsp2tsp.model.arrays import Ints
from ctsp2tsp.model.instance import Instance
from ctsp2tsp.model.result import Schedule
from ctsp2tsp.model.times.clock import Clock
from ctsp2tsp.model.times.parsing import DAY


class TimeText(str):
    """A time as people write it. A workbook gets `native` in its place, in `number_format`."""

    native: datetime | time | timedelta
    number_format: str

    @classmethod
    def of(cls, text: str, native: datetime | time | timedelta, number_format: str) -> Self:
        cell = cls(text)
        cell.native, cell.number_format = native, number_format
        return cell


def schedule_columns(instance: Instance, route: Ints, schedule: Schedule) -> dict[str, list[Any]]:
    assert instance.clock is not None
    row_of = {stop: row for row, stop in enumerate(instance.route_of(schedule.stops).tolist())}
    rows = [row_of[stop] for stop in route.tolist()]
    cell_makers = {"arrival": moment, "wait": duration, "departure": moment, "late": duration}
    columns = {
        heading: [cell(instance.clock, getattr(schedule, heading)[row]) for row in rows]
        for heading, cell in cell_makers.items()
    }
    if not instance.open:  # The return has no row, so its times stand beside the leg that leads back.
        before_last = [None] * (len(rows) - 1)
        columns["back"] = [*before_last, moment(instance.clock, schedule.finish)]
        if schedule.late_return:
            columns["back_late"] = [*before_last, duration(instance.clock, schedule.late_return)]
    return columns


def schedule_totals(clock: Clock, schedule: Schedule) -> dict[str, Any]:
    return {
        "finish": moment(clock, schedule.finish),
        "waiting": duration(clock, schedule.waiting),
        "lateness": duration(clock, schedule.lateness),
    }


def instants(clock: Clock, schedule: Schedule) -> list[datetime]:
    """Each arrival and then the finish, in UTC. There are none if the clock has no unit.

    Times without a date are today's, and those without a time zone are in this computer's.
    """
    if not clock.in_seconds:
        return []
    day = clock.day or date.today()
    try:
        return [
            clock.on_day(day, round(value)).astimezone(UTC) for value in (*schedule.arrival, schedule.finish)
        ]
    except (OverflowError, ValueError):  # They lie beyond the calendar.
        return []


def moment(clock: Clock, value: float) -> Any:
    """A plain number if the clock has no unit."""
    if not clock.in_seconds:
        return value
    text, since_midnight = clock.moment(value), timedelta(seconds=round(value))
    if clock.day is not None:
        return TimeText.of(text, datetime.combine(clock.day, time()) + since_midnight, "yyyy-mm-dd hh:mm")
    if 0 <= round(value) < DAY:
        return TimeText.of(text, (datetime.min + since_midnight).time(), "hh:mm")
    return TimeText.of(text, since_midnight, "[h]:mm")


def duration(clock: Clock, value: float) -> Any:
    if not clock.in_seconds:
        return value
    return TimeText.of(
        clock.duration(value) if value else "0 min", timedelta(seconds=round(value)), "[h]:mm:ss"
    )
