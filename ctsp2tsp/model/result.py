"""What solving and verifying return, and their JSON form."""

from dataclasses import asdict, dataclass, field, fields
from typing import Any, Literal

from ctsp2tsp.errors import Ctsp2TspError, SolverError
from ctsp2tsp.model.arrays import Cost
from ctsp2tsp.model.instance import StopId
from ctsp2tsp.version import __version__

RESULT_FORMAT_VERSION = 1


@dataclass(frozen=True)
class Violation:
    """One way in which a tour breaks the rules. Positions count from 1 along the tour as it was given."""

    kind: Literal[
        "missing", "repeated", "unknown", "split", "start", "end", "priority", "forbidden", "rule", "late"
    ]
    message: str
    stops: list[StopId] = field(default_factory=list)
    positions: list[int] = field(default_factory=list)
    cluster: str | None = None


@dataclass(frozen=True)
class Claim:
    """A cost that somebody stated for a tour, and what it turned out to be."""

    value: Cost
    verdict: Literal["true", "penalised", "wrong"]
    message: str
    penalty: Cost | None = None  # the M that a penalised claim includes


@dataclass(frozen=True)
class Schedule:
    """When the route is where: seconds after midnight with clock times, else in the units of the costs.

    Each list has a value for each of `stops`, which are the tour from its start.
    """

    stops: list[StopId] = field(repr=False)
    arrival: list[Cost] = field(repr=False)
    wait: list[Cost] = field(repr=False)
    departure: list[Cost] = field(repr=False)
    late: list[Cost] = field(repr=False)
    finish: Cost  # when a round trip is back, or an open route is done with its last stop
    waiting: Cost
    lateness: Cost  # of all stops and the return
    late_return: Cost = 0


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """What is known about one tour. Costs are in the input's units."""

    cost: Cost | None  # None when the tour has unknown stops or uses a forbidden edge
    feasible: bool
    violations: list[Violation]
    lower_bound: Cost | None = None
    gap: float | None = None
    best_known: Cost | None = None
    best_known_gap: float | None = None
    penalty: Cost | None = None
    penalised_cost: Cost | None = None
    n: int
    m: int
    warnings: list[str]
    objective: Cost | None = None  # the cost and the prices of broken rules, lateness and splits
    broken_rules: list[str] = field(default_factory=list)
    levels: list[int] = field(default_factory=list)  # the number of clusters at each, outermost first
    schedule: Schedule | None = None  # when the clock runs
    splits: int = 0  # runs of clusters beyond their first, over all levels

    def __post_init__(self) -> None:
        if isinstance(self.schedule, dict):  # as JSON stored it
            object.__setattr__(self, "schedule", Schedule(**self.schedule))

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        values = {item.name: getattr(self, item.name) for item in fields(self)}
        values["violations"] = [asdict(violation) for violation in self.violations]
        values["schedule"] = self.schedule and dict(vars(self.schedule))
        return {"format_version": RESULT_FORMAT_VERSION, **values}


@dataclass(frozen=True, kw_only=True)
class Report(Assessment):
    """The verifier's findings."""

    claim: Claim | None = None
    reversed: bool = False  # the tour is valid only when read backwards

    def to_dict(self) -> dict[str, Any]:
        return {**super().to_dict(), "claim": self.claim and asdict(self.claim)}


@dataclass(frozen=True, kw_only=True)
class Result(Assessment):
    """A verified tour, and how it was found."""

    cost: Cost
    status: Literal["optimal", "feasible"]
    stop_reason: Literal["finished", "target", "time_limit", "interrupted", "failed"]
    solver: str
    seed: int
    params: dict[str, str]
    seconds: float
    version: str = __version__
    tour: list[StopId] = field(repr=False)


class NoRouteError(Ctsp2TspError):
    """No route was found that keeps the hard rules and windows, and avoids the edges that may not be used."""

    exit_status = 1

    def __init__(
        self, message: str, violations: list[Violation] | None = None, impossible: bool = False
    ) -> None:
        super().__init__(message)
        self.impossible = impossible  # it is proven that there is none
        self.violations = violations or []


class CutShortError(SolverError):
    """A solver died, but a verified tour was known by then."""

    def __init__(self, message: str, result: Result) -> None:
        super().__init__(message)
        self.result = result

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (str(self), self.result)


def error_object(error: Exception) -> dict[str, Any]:
    """What `--json` says of a failure."""
    if isinstance(error, NoRouteError):
        violations = list(map(asdict, error.violations))
        return {
            "error": str(error),
            "feasible": False,
            "impossible": error.impossible,
            "violations": violations,
        }
    return {"error": str(error)}
