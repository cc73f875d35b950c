"""Numbers as people write them: with a decimal comma, grouped thousands or a unit, as angles or as times."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, time, timedelta
from typing import Any, TypeAlias

import numpy as np

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.arrays import Floats
from ctsp2tsp.text import clean_label

LOST_MARK = "was its decimal mark lost? A spreadsheet in another language takes it for a mark of thousands."

_TIDY = str.maketrans({"−": "-", "–": "-", "\uff0e": ".", "\uff0c": ",", "\uff0d": "-", "°": None, "º": None})
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")  # noqa: RUF001
_COULD_BE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = {
    ".": re.compile(r"[-+]?\d{1,3}(,\d{2,3})*,\d{3}(\.\d*)?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_HEMISPHERE = re.compile(r"([NSEW]?)\s*([\d.,]+)\s*([NSEW]?)")
_SEXAGESIMAL = re.compile(
    r"([NSEW-]?)\s*(\d+)\s*[°º]\s*([0-5]?\d(?:[.,]\d+)?)\s*['\u2019\u2032]?"
    r"(?:(?<=\D)\s*([0-5]?\d(?:[.,]\d+)?)\s*(?:[\"\u201d\u2033]|'')?)?\s*([NSEW]?)"
)
_CLOCK = re.compile(r"(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)")
_SHORT_CLOCK = re.compile(r"\d+:[0-5]\d")
_UNITS = (
    r"([kcmunµμ]?m|(?:kilo|centi|milli)?met(?:er|re)s?|mi|miles?|ft|feet|in|yd|mil|px"
    r"|s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|deg|degrees?|[€$£])\.?"
)
_WITH_UNIT = re.compile(rf"(.*\d)\s*{_UNITS}", re.IGNORECASE)
_UNIT_ALONE = re.compile(rf"{_UNITS}|[-°]|[(\[]\D*[)\]]", re.IGNORECASE)
_DAY_ZERO = datetime(1899, 12, 31)  # of a spreadsheet, in its first two months

ErrorAt: TypeAlias = Callable[[int, str], InputError]  # from a cell's index and the cause


def parse_numbers(
    cells: Sequence[Any],
    error_at: ErrorAt,
    *,
    decimal: str | None,
    delimiter: str | None,
    degrees: bool = False,
    durations: bool = False,
    units: bool = True,
) -> Floats:
    """NaN for an empty cell. `decimal` is the user's choice of mark; else all the cells together show it.

    With `durations`, times give seconds. With `units`, the cells may all end in the same unit.
    """
    if decimal != ",":
        try:
            values = np.array(cells, dtype=np.float64)
            if values.ndim == 1:
                return values
        except (ValueError, TypeError, OverflowError):
            pass
    if (in_bulk := _with_decimal_commas(cells, decimal, delimiter, degrees)) is not None:
        return in_bulk
    plain = map(_seconds, cells) if durations else cells
    texts = [cell if _is_plain(cell) else _tidied(str(cell), degrees) for cell in plain]
    if units:
        _drop_unit(texts, error_at, degrees)
    if not degrees:  # degrees never reach a thousand, so either mark is a decimal one
        decimal = decimal or _decimal_mark(texts, error_at, delimiter)
    values = np.empty(len(texts))
    for index, text in enumerate(texts):
        try:
            values[index] = _number(text, None if degrees else decimal) if isinstance(text, str) else text
        except (ValueError, OverflowError):
            is_short_time = durations and _SHORT_CLOCK.fullmatch(str(text))
            fault = (
                "could be hours or minutes; write times as h:mm:ss" if is_short_time else "is not a number"
            )
            if degrees and any(pattern.fullmatch(str(text)) for pattern in _GROUPED.values()):
                fault += f" of degrees; {LOST_MARK}"
            raise error_at(index, f"{str(cells[index]).strip()[:40]!r} {fault}") from None
    return values


def numbers_or_none(cells: Sequence[Any], *, degrees: bool = False) -> Floats | None:
    """For a look at a column that need not hold numbers."""
    try:
        return parse_numbers(
            cells, lambda _, cause: InputError(cause), decimal=None, delimiter=None, degrees=degrees
        )
    except InputError:
        return None


def are_numbers(cells: Sequence[Any], wanted: Sequence[float]) -> bool:
    """Whether the cells can be read as just these numbers."""
    readings = (numbers_or_none(cells, degrees=degrees) for degrees in (False, True))
    return any(numbers is not None and np.array_equal(numbers, wanted) for numbers in readings)


def is_unit(text: str) -> bool:
    return bool(_UNIT_ALONE.fullmatch(text))


def decimal_mark(cells: Iterable[Any], error_at: ErrorAt, delimiter: str | None) -> str:
    """The mark that `parse_numbers` would find in these cells."""
    texts = [_tidied(cell, degrees=False) if isinstance(cell, str) else cell for cell in cells]
    bare = [found[1] if (found := _unit_in(text)) else text for text in texts]
    return _decimal_mark(bare, error_at, delimiter)


def _seconds(cell: Any) -> Any:
    if isinstance(cell, time):
        cell = datetime.combine(_DAY_ZERO, cell)
    if isinstance(cell, datetime) and cell < datetime(1900, 3, 1):
        cell -= _DAY_ZERO
    if isinstance(cell, timedelta):
        return cell.total_seconds()
    if isinstance(cell, str) and ":" in cell and (clock := _CLOCK.fullmatch(cell.strip())):
        return 3600 * float(clock[1]) + 60 * float(clock[2]) + float(clock[3])
    return cell


def _unit_in(text: Any) -> re.Match[str] | None:
    return _WITH_UNIT.fullmatch(text) if isinstance(text, str) and not text[-1:].isdigit() else None


def _drop_unit(texts: list[Any], error_at: ErrorAt, degrees: bool) -> None:
    found = {index: parts for index, text in enumerate(texts) if (parts := _unit_in(text))}
    if not found:
        return
    first = next(iter(found.values()))
    unit = _singular(first[2])
    if degrees and not unit.startswith("deg"):
        raise error_at(next(iter(found)), f"{first[0][:40]!r} is not in degrees; see --x-column")
    for index, text in enumerate(texts):
        if index in found and _singular(found[index][2]) == unit:
            texts[index] = found[index][1]
        elif index in found or (not degrees and re.fullmatch(r"[-+\d.,]*[1-9][\d.,]*", str(text)[:40])):
            raise error_at(
                index, f"{str(text)[:40]!r} is not in the unit of {first[0][:40]!r}; give all in one unit"
            )


def _singular(unit: str) -> str:
    return unit.lower().removesuffix("s") or "s"


def _with_decimal_commas(
    cells: Sequence[Any], decimal: str | None, delimiter: str | None, degrees: bool
) -> Floats | None:
    """The common case of plain numbers from a semicolon-separated file, in bulk. None for any other."""
    if delimiter is None or not (degrees or decimal == "," or (decimal is None and delimiter == ";")):
        return None
    joined = "\0".join(cells)
    try:
        return None if "." in joined else np.array(joined.replace(",", ".").split("\0"), dtype=np.float64)
    except ValueError:
        return None


def _is_plain(cell: Any) -> bool:
    return cell is None or type(cell) in (int, float)


def _tidied(text: str, degrees: bool) -> str:
    text = text.strip().removeprefix("'")
    if not text.isprintable():
        text = clean_label(text)
    if degrees and not text.isascii() and (angle := _SEXAGESIMAL.fullmatch(text)):
        whole, minutes, seconds = (float((part or "0").replace(",", ".")) for part in angle.group(2, 3, 4))
        return "-" * (angle[1] + angle[5] in ("S", "W", "-")) + str(whole + minutes / 60 + seconds / 3600)
    if not text.isascii() or " " in text or "'" in text:
        text = _SPACED_THOUSANDS.sub("", text.translate(_TIDY)) if not degrees else text.translate(_TIDY)
    if degrees and (text[:1].isalpha() or text[-1:].isalpha()) and (parts := _HEMISPHERE.fullmatch(text)):
        return "-" * (parts[1] + parts[3] in ("S", "W")) + parts[2]
    return text


def _number(text: str, decimal: str | None) -> float:
    if not text:
        return np.nan
    if decimal and _GROUPED[decimal].fullmatch(text):
        text = text.replace("," if decimal == "." else ".", "")
    return float(text if decimal == "." else text.replace(",", "."))


def _decimal_mark(texts: list[Any], error_at: ErrorAt, delimiter: str | None) -> str:
    """The mark of the first number that can be read in only one way."""
    doubtful = None
    for index, text in enumerate(texts):
        if not isinstance(text, str) or not ("," in text or "." in text):
            continue
        if _COULD_BE_THOUSANDS.fullmatch(text):
            doubtful = index if doubtful is None and "," in text else doubtful
            continue
        last = "," if text.rfind(",") > text.rfind(".") else "."
        return last if text.count(last) == 1 else {",": ".", ".": ","}[last]
    if doubtful is None:
        return "."
    if delimiter == ";":  # spreadsheets use semicolons where the comma is the decimal mark
        return ","
    text = texts[doubtful]
    readings = f"{text.replace(',', '.')} or {text.replace(',', '')}"
    raise error_at(doubtful, f"{text!r} can mean {readings}; say which with --decimal , or --decimal .")
