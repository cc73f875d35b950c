"""A column of times, read cell by cell and then brought to one unit."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, NoReturn, Self

import numpy as np
from numpy.typing import NDArray

from ctsp2tsp.errors import InputError
from ctsp2tsp.model.arrays import Floats, Ints
from ctsp2tsp.model.times.parsing import Reading, TimeError, read_duration, read_moment, read_window, unit_in
from ctsp2tsp.model.times.stated import Column
from ctsp2tsp.text import printable


class Series(NamedTuple):
    """What a column or an option says. Equal cells share one reading, so a long column is read quickly."""

    readings: list[Reading | None]
    which: Ints  # each cell's index into `readings`
    describe: Callable[[int], str]  # a cell's place and its text

    @classmethod
    def read(
        cls, cells: Sequence[object], read: Callable[[object], Reading | None], place: Callable[[int], str]
    ) -> Self:
        def describe(index: int) -> str:
            return f"{place(index)}: '{printable(cells[index])}'"

        numbers: dict[tuple[type, str], int] = {}
        readings, which = list[Reading | None](), []
        for index, cell in enumerate(cells):
            which.append(numbers.setdefault((type(cell), str(cell)), len(numbers)))
            if len(numbers) > len(readings):
                try:
                    readings.append(read(cell))
                except TimeError as error:
                    raise InputError(f"{describe(index)} {error}") from error
        return cls(readings, np.array(which, dtype=np.int64), describe)

    @property
    def filled(self) -> list[Reading]:
        return [reading for reading in self.readings if reading is not None]

    def refuse(self, reading: Reading, cause: str) -> NoReturn:
        index = int(np.argmax(self.which == self.readings.index(reading)))
        raise InputError(f"{self.describe(index)} {cause}")

    def values(self, value: Callable[[Reading], float]) -> Floats:
        """NaN for a blank. `value` may raise TimeError."""
        values = np.full(len(self.readings), np.nan)
        for number, reading in enumerate(self.readings):
            if reading is not None:
                try:
                    values[number] = value(reading)
                except TimeError as error:
                    self.refuse(reading, str(error))
        return values[self.which]

    def where(self, holds: Callable[[Reading], bool]) -> NDArray[np.bool_]:
        return np.array([each is not None and holds(each) for each in self.readings])[self.which]


def read_option(name: str, given: object, read: Callable[[object], Reading | None]) -> Series:
    series = Series.read([given], read, lambda _: name)
    if given is not None and not series.filled:
        raise InputError(f"{series.describe(0)} is not a time")
    return series


def read_durations(column: Column | None, ids: Sequence[object]) -> Series:
    unit = None if column is None else unit_in(column.heading)
    return _read(column, ids, partial(read_duration, unit=unit))


def read_moments(column: Column | None, ids: Sequence[object]) -> Series:
    return _read(column, ids, read_moment)


def read_windows(column: Column, ids: Sequence[object]) -> tuple[Series, Series]:
    opens = _read(column, ids, lambda cell, decimal: read_window(cell, decimal)[0])
    return opens, _read(column, ids, lambda cell, decimal: read_window(cell, decimal)[1])


def _read(
    column: Column | None, ids: Sequence[object], read: Callable[[object, str | None], Reading | None]
) -> Series:
    if column is None:
        return Series([None], np.zeros(len(ids), np.int64), str)
    if len(column.cells) != len(ids):
        raise InputError(f"there are {len(ids):,} stops but {len(column.cells):,} values of {column.heading}")
    unit = unit_in(column.heading)

    def in_unit(cell: object) -> Reading | None:
        reading = read(cell, column.decimal)
        if unit is None or reading is None or reading.kind not in ("plain", "dotted"):
            return reading
        if reading.kind == "dotted" and unit == 3600 and reading.value % 0.25:
            raise TimeError("may be hours and minutes, or decimal hours; write it like 09:30")
        return Reading("span", round(reading.value * unit, 9))

    return Series.read(column.cells, in_unit, lambda index: column.place(index, ids[index]))
