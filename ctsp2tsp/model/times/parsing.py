"""One time, duration, window or speed, as people type it. What can mean two things is refused."""

import math
import re
import unicodedata
from datetime import date, datetime, time, timedelta
from numbers import Real
from typing import Literal, NamedTuple

import numpy as np

from ctsp2tsp.text import clean_label

MINUTE, HOUR, DAY = 60, 3600, 86_400
SECONDS = {"s": 1, "min": MINUTE, "h": HOUR}
METRES = {"m": 1, "km": 1000}

_UNIT_WORDS = {
    **dict.fromkeys(["s", "sec", "secs", "second", "seconds", "sek", "sekunden", "secondes", "seg"], 1),
    **dict.fromkeys(["m", "mn", "min", "mins", "minute", "minutes", "minuten", "minutos", "minuti"], MINUTE),
    **dict.fromkeys(["h", "hr", "hrs", "hour", "hours", "std", "stunden", "heure", "heures", "horas"], HOUR),
}
_METRES_AN_HOUR = {"km/h": 1000, "kmh": 1000, "kph": 1000, "mph": 1609.344, "m/s": HOUR}
_BLANKS = {"", "-", "–", "—", "n/a", "na", "nan", "nat", "<na>", "none", "null", "any", "anytime", "any time"}
_NAMED_TIMES = {"noon": 12 * HOUR, "midday": 12 * HOUR, "midnight": 0}
_EXCEL_DAY_ZERO = date(1899, 12, 31)  # a time of 24 hours or more is stored as a date just after it

_NUMBER = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
_PLAIN = re.compile(rf"[-+]?{_NUMBER}(?:e[-+]?\d+)?")
_DOTTED = re.compile(r"([01]?\d|2[0-4])[.,]([0-5]\d)")
_AMOUNT = re.compile(rf"({_NUMBER}) ?([a-z]+)\.? ?")
_CLOCK = re.compile(
    r"(?P<hours>\d{1,3})(?:(?P<mark>[:.]| ?[hu] ?)(?P<minutes>\d\d)(?:[:.](?P<seconds>\d\d(?:\.\d+)?))?)?"
    r" ?(?:(?P<half>[ap])\.? ?(?:m\.?)?|(?P<word>h|hrs?|uhr|uur|u|o'clock))?(?: ?\+(?P<days>\d)d?)?"
)
_DATED = re.compile(r"(\d{1,4})([-./])(\d{1,2})\2(\d{1,4})(?:(?:t|,? )(.+?) ?(z|utc|[-+]\d\d:?\d\d)?)?")
_RANGE_MARK = re.compile(r"[-–—−~/]|\.\.+|\b(?:to|until|till|and|bis|à|tot)\b")
_ONE_END = re.compile(r"(?:(?P<opens>after|from|ab|>=?|≥)|before|by|until|till|bis|<=?|≤) ?(?P<time>.+)")
_SUFFIX = re.compile(r"(?:[ap]\.? ?m\.?|uhr|uur|h)$")


class TimeError(ValueError):
    """The rest of a sentence that begins with the cell."""


class Reading(NamedTuple):
    """What one cell says.

    plain    a number without a unit
    dotted   such as 9.30: `value` if it is a number, and `as_clock` if it is a time of day
    span     seconds, from a number with its unit
    clock    seconds after midnight
    """

    kind: Literal["plain", "dotted", "span", "clock"]
    value: float
    as_clock: float = 0
    day: date | None = None
    zone: timedelta | None = None  # the offset from UTC


def unit_in(heading: str) -> int | None:
    """The seconds in the unit that ends a heading, such as `service_min` or `Latest (h)`."""
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower())
    if not words or words in (["time", "min"], ["window", "min"], ["tw", "min"]):
        return None
    return _UNIT_WORDS.get(words[-1])


def read_moment(cell: object, decimal: str | None = None) -> Reading | None:
    """A point in time, or None for a blank."""
    cell = _native(cell)
    if not isinstance(cell, str):
        return _from_object(cell)
    if cell in _NAMED_TIMES:
        return Reading("clock", _NAMED_TIMES[cell])
    if dotted := _DOTTED.fullmatch(cell):
        return Reading(
            "dotted", float(cell.replace(",", ".")), int(dotted[1]) * HOUR + int(dotted[2]) * MINUTE
        )
    if _PLAIN.fullmatch(cell):
        return _plain(_number(cell, decimal))
    if reading := _dated(cell) or _time_of_day(cell) or _with_units(cell, decimal):
        return reading
    raise TimeError("is not a time; write it like 09:00, 2 pm or 14h30")


def read_duration(cell: object, decimal: str | None = None, unit: int | None = None) -> Reading | None:
    """A length of time, or None for a blank. `unit` is the heading's."""
    cell = _native(cell)
    reading = _duration_text(cell, decimal, unit) if isinstance(cell, str) else _from_object(cell)
    if reading is None:
        return None
    if reading.day is not None:
        raise TimeError("is a date, not a length of time")
    if not 0 <= reading.value < math.inf:
        raise TimeError("must be a finite length of time, and not negative")
    return reading if reading.kind == "plain" else Reading("span", reading.value)


def read_window(cell: object, decimal: str | None = None) -> tuple[Reading | None, Reading | None]:
    """When a window opens and when it closes; either may be left out."""
    text = _native(cell)
    if text is None:
        return None, None
    if isinstance(text, str):
        text = text.strip("[]()")
        inner = re.sub(r"^(between|from|von|de|van) ", "", text)
        for mark in _RANGE_MARK.finditer(inner):
            try:
                return _both_ends(inner[: mark.start()].strip(), inner[mark.end() :].strip(), decimal)
            except TimeError:
                continue
        if (one := _ONE_END.fullmatch(text)) and not _RANGE_MARK.search(one["time"]):
            moment = read_moment(one["time"], decimal)
            return (moment, None) if one["opens"] else (None, moment)
    raise TimeError("is not one window; write it like 09:00-12:00, or 09:00- or -12:00 to leave an end open")


def read_speed(given: object) -> tuple[float, bool]:
    """The speed, and whether it came with a unit. If so, it is in metres an hour."""
    found = re.fullmatch(rf"({_NUMBER}(?:e[-+]?\d+)?) ?([a-z/]*)", str(_native(given)))
    if found is None or (found[2] and found[2] not in _METRES_AN_HOUR):
        raise TimeError("is not a speed; write it like 30km/h, 20mph or 1.4m/s")
    speed = _number(found[1], None) * _METRES_AN_HOUR.get(found[2], 1)
    if not 0 < speed < math.inf:
        raise TimeError("must be more than 0")
    return speed, bool(found[2])


def _native(cell: object) -> object:
    """Tidy text, one of Python's own values, or None for a blank."""
    if isinstance(cell, np.datetime64 | np.timedelta64):
        cell = cell.astype(f"{cell.dtype.kind}8[us]").item()
    text = unicodedata.normalize("NFKC", clean_label(str(cell))).lower()
    if text in _BLANKS:
        return None
    return cell if isinstance(cell, Real | date | time | timedelta) and not isinstance(cell, bool) else text


def _plain(value: float) -> Reading | None:
    return None if value == -math.inf else Reading("plain", value)


def _from_object(cell: object) -> Reading | None:
    if cell is None:
        return None
    if isinstance(cell, Real):
        return _plain(float(cell))
    if isinstance(cell, timedelta):
        return Reading("span", cell.total_seconds())
    if not isinstance(cell, datetime | time):
        raise TimeError("is a date without a time of day")
    # A spreadsheet stores a time as a fraction of a day, which comes back a few microseconds off.
    seconds = round(cell.hour * HOUR + cell.minute * MINUTE + cell.second + cell.microsecond / 1e6, 3)
    if isinstance(cell, time):
        return Reading("clock", seconds, zone=cell.utcoffset())
    return _on_day(cell.date(), seconds, cell.utcoffset())


def _on_day(day: date, seconds: float, zone: timedelta | None) -> Reading:
    if day.year <= 1900:
        return Reading("clock", max(0, (day - _EXCEL_DAY_ZERO).days) * DAY + seconds)
    return Reading("clock", seconds, day=day, zone=zone)


def _number(text: str, decimal: str | None) -> float:
    grouping = "." if decimal == "," else ","
    if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}[{grouping}]\d{{3}}", text):
        raise TimeError(f"may have '{grouping}' as a decimal mark or between thousands; leave it out")
    return float(text.replace(",", "."))


def _time_of_day(text: str) -> Reading | None:
    found = _CLOCK.fullmatch(text)
    if found is None or not (found["mark"] or found["half"] or found["word"]):
        return None
    hours, minutes, seconds = (float(found[part] or 0) for part in ("hours", "minutes", "seconds"))
    if minutes >= 60 or seconds >= 60:
        raise TimeError("is not a time: minutes and seconds run to 59")
    if found["mark"] == "." and found["word"] in ("h", "hr", "hrs") and minutes in (25, 50):
        raise TimeError("may be hours and minutes, or decimal hours; write it like 09:30")
    if found["half"]:
        if hours > 12 and (found["half"] == "a" or hours > 23):
            raise TimeError("is not a time: with am and pm, the hours run to 12")
        hours = hours % 12 + 12 * (found["half"] == "p")
    return Reading("clock", int(found["days"] or 0) * DAY + hours * HOUR + minutes * MINUTE + seconds)


def _dated(text: str) -> Reading | None:
    found = _DATED.fullmatch(text)
    if found is None or 4 not in (len(found[1]), len(found[4])):
        return None
    year, month, day = int(found[1]), int(found[3]), int(found[4])
    if len(found[4]) == 4:
        year, day = day, year
        if found[2] != "." and day != month and max(day, month) <= 12:
            raise TimeError("may have the day or the month first; write the date like 2026-03-01")
        if month > 12:
            day, month = month, day
    moment = _time_of_day(found[5] or "")
    if moment is None:
        raise TimeError("is a date without a time of day")
    try:
        zone = found[6] and datetime.strptime(found[6].replace("utc", "z").upper(), "%z").utcoffset()
        return _on_day(date(year, month, day), moment.value, zone if isinstance(zone, timedelta) else None)
    except ValueError as error:
        raise TimeError("is not a date of the calendar") from error


def _with_units(text: str, decimal: str | None) -> Reading | None:
    """Such as `5 min`, `1 h 30 min` or ISO 8601's `PT5M`."""
    text = text.removeprefix("pt")
    amounts = _AMOUNT.findall(text)
    units = [_UNIT_WORDS.get(word, 0) for _, word in amounts]
    if not amounts or _AMOUNT.sub("", text) or 0 in units or units != sorted(set(units), reverse=True):
        return None
    seconds = sum(_number(number, decimal) * unit for (number, _), unit in zip(amounts, units, strict=True))
    return Reading("span", round(seconds, 9))


def _duration_text(text: str, decimal: str | None, unit: int | None) -> Reading | None:
    if _PLAIN.fullmatch(text):
        return Reading("plain", _number(text, decimal))
    if reading := _with_units(text, decimal):
        return reading
    # Spreadsheets write five minutes as 0:05, but people also write it as 5:00.
    parts = re.fullmatch(r"(\d+):(\d\d)", text)
    if parts and unit != HOUR and (int(parts[1]) or (unit and int(parts[2]))):
        raise TimeError("may be hours and minutes, or minutes and seconds; write it like 5 min or 0:05:00")
    if re.fullmatch(r"\d+(:\d\d(:\d\d(\.\d+)?)?| ?h ?\d\d)", text) and (reading := _time_of_day(text)):
        return reading
    raise TimeError("is not a length of time; write it like 5 min, 90 s or 1h30")


def _both_ends(first: str, second: str, decimal: str | None) -> tuple[Reading | None, Reading | None]:
    opens, closes = read_moment(first, decimal), read_moment(second, decimal)
    if opens is None or closes is None:
        return opens, closes
    suffix = _SUFFIX.search(second)
    if suffix and re.fullmatch(r"\d\d?([:.]\d\d)?", first):  # as in 9-11 am, 11-1 pm or 9-12 h
        if closes.value == 0 and suffix[0][0] == "a":
            raise TimeError("may end at noon or at midnight")
        opens = read_moment(f"{first} {suffix[0]}")
        if opens and opens.value > closes.value and suffix[0][0] in "ap":
            opens = opens._replace(value=(opens.value + 12 * HOUR) % DAY)
    elif opens.kind == "plain" and (amount := _AMOUNT.fullmatch(second)):  # as in 30-90 min
        opens = _with_units(first + amount[2], decimal)
    if opens and opens.day and not closes.day and closes.kind == "clock":
        closes = closes._replace(value=closes.value + DAY * (closes.value < opens.value), day=opens.day)
    return opens, closes
