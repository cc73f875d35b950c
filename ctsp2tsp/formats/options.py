"""What the user says about a file that its content cannot."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ctsp2tsp.errors import InputError

MEASURES = ("durations", "distances")
TABLE_METRICS = ("euclidean", "manhattan", "chebyshev")


@dataclass(frozen=True)
class ReadOptions:
    columns: Mapping[str, str] = field(default_factory=dict)  # the heading of a role
    outer_columns: tuple[str, ...] = ()  # the levels around the role "cluster", outermost first
    metric: str | None = None
    sheet: str | None = None
    matrix_sheet: str | None = None
    decimal: str | None = None
    measure: str | None = None  # which table of a routing engine's reply
    on_roads: bool = False  # the costs will come from a map
    depots: tuple[str, ...] = ()  # the ids of stops that need no cluster
    timed: bool = False  # an option sets the clock
    meaning: str | None = None  # "cluster" or "priority", if --order or --relax says which is meant

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"--decimal must be . or , and not {self.decimal!r}")
        if self.metric is not None and self.metric.lower() not in TABLE_METRICS:
            raise InputError(f"--metric must be one of {', '.join(TABLE_METRICS)}, not {self.metric!r}")
        if self.measure not in (None, *MEASURES):
            raise InputError(f"--measure must be {' or '.join(MEASURES)}, not {self.measure!r}")
