"""Times as a file or a user states them. They are read only when the clock runs."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Self


class Column(NamedTuple):
    """A cell for each stop: text, a number, a time, a date-time or a timedelta. None, NaN or "" is blank."""

    cells: Sequence[object]
    heading: str  # may name the unit of plain numbers, as `service_min` does
    origin: str = ""  # the file, for messages
    rows: Sequence[int] = ()  # each cell's row in that file
    decimal: str | None = None  # the file's decimal mark, if it is known

    def place(self, index: int, stop: object) -> str:
        row = f"row {self.rows[index]}" if len(self.rows) else ""
        return ", ".join(filter(None, [self.origin, row, f"{self.heading} of stop {stop}"]))


class Times(NamedTuple):
    service: Column | None = None
    earliest: Column | None = None
    latest: Column | None = None
    window: Column | None = None  # both ends in one cell
    depart: object = None
    usual_service: object = None  # for the stops that have none of their own
    speed: object = None
    unit: str | None = None  # of the costs: s, min, h, m or km
    late_price: float | None = None

    @property
    def columns(self) -> list[Column]:
        return [each for each in (self.service, self.earliest, self.latest, self.window) if each is not None]

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        """The way back from `Clock.to_dict`."""
        suffix = "_s" if stored["in_seconds"] else ""
        service, earliest, latest = (
            Column(stored[key], key + suffix) for key in ("service", "earliest", "latest")
        )
        options = {key: stored[key] for key in ("depart", "speed", "unit", "late_price")}
        return cls(service, earliest, latest, **options)
