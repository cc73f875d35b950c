"""What solving and verifying return, and their JSON form."""

from dataclasses import asdict, dataclass, field, fields
from typing import Any, Literal

from ctsp2tsp.errors import Ctsp2TspError, SolverError
from ctsp2tsp.model.arrays import Cost
from ctsp2tsp.model.instance import StopId
from ctsp2tsp.model.quality import quality
from ctsp2tsp.model.views import html_table, one_line
from ctsp2tsp.text import format_cost, listing
from ctsp2tsp.version import __version__

RESULT_FORMAT_VERSION = 1


@dataclass(frozen=True)
class Violation:
    """One way in which a tour is not valid.

    Attributes:
        kind: What is wrong, in one word.
        message: The same as a sentence.
        stops: The ids of the stops that it concerns.
        positions: Their places in the tour as it was given, from 1.
        cluster: The cluster that it concerns, if any.

    Examples:
        >>> square = ctsp2tsp.Instance.from_coordinates([[0, 0], [0, 3], [4, 3], [4, 0]], "aabb")
        >>> [violation] = ctsp2tsp.verify(square, [0, 1, 2]).violations
        >>> violation.kind, violation.stops
        ('missing', [3])
    """

    kind: Literal[
        "missing", "repeated", "unknown", "split", "start", "end", "priority", "forbidden", "rule", "late"
    ]
    message: str
    stops: list[StopId] = field(default_factory=list)
    positions: list[int] = field(default_factory=list)
    cluster: str | None = None


@dataclass(frozen=True)
class Claim:
    """A cost that somebody stated for a tour, and what it turned out to be.

    Attributes:
        value: The stated cost.
        verdict: "true", "wrong", or "penalised" if it still includes M for each edge between clusters.
        message: The verdict as a sentence.
        penalty: The M that a penalised claim includes.

    Examples:
        >>> square = ctsp2tsp.Instance.from_coordinates([[0, 0], [0, 3], [4, 3], [4, 0]], "aabb")
        >>> ctsp2tsp.verify(square, [0, 1, 2, 3], claimed=214, penalty=100).claim.verdict
        'penalised'
    """

    value: Cost
    verdict: Literal["true", "penalised", "wrong"]
    message: str
    penalty: Cost | None = None  # the M that a penalised claim includes


@dataclass(frozen=True)
class Schedule:
    """When the route is where: seconds after midnight with clock times, else in the units of the costs.

    Attributes:
        stops: The tour, from its start. The next four lists have a value for each of these.
        arrival: When the stop is reached.
        wait: How long it then is until its window opens.
        departure: When it is left, after the wait and the service.
        late: How long after its window closed it is reached.
        finish: When a round trip is back, or an open route is done with its last stop.
        waiting: The sum of the waits.
        lateness: The sum of `late`, and `late_return`.
        late_return: How late a round trip is back.

    Examples:
        >>> line = ctsp2tsp.Instance.from_matrix([[0, 10], [10, 0]]).with_route(start=0)
        >>> schedule = ctsp2tsp.solve(line.with_times(service=5, earliest={1: 30})).schedule
        >>> schedule.arrival, schedule.wait, schedule.finish
        ([0, 10], [0, 20], 45)
    """

    stops: list[StopId] = field(repr=False)
    arrival: list[Cost] = field(repr=False)
    wait: list[Cost] = field(repr=False)
    departure: list[Cost] = field(repr=False)
    late: list[Cost] = field(repr=False)
    finish: Cost
    waiting: Cost
    lateness: Cost
    late_return: Cost = 0


@dataclass(frozen=True, kw_only=True, repr=False)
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

    def __repr__(self) -> str:
        names = ("cost", "objective", "feasible", "status", "gap", "n", "m", "solver")
        facts = {name: getattr(self, name, None) for name in names}
        if self.objective == self.cost:
            del facts["objective"]
        if facts["status"] is not None:
            del facts["feasible"]
        return one_line(type(self).__name__, facts)

    def _repr_html_(self) -> str:
        return html_table(type(self).__name__, self._facts())

    def _facts(self) -> dict[str, object]:
        has_prices = self.objective is not None and self.objective != self.cost
        return {
            "cost": None if self.cost is None else format_cost(self.cost),
            "objective": format_cost(self.objective or 0) if has_prices else None,
            "quality": quality(self),
            "size": f"{self.n:,} stops, {self.m:,} clusters",
            "violations": listing([violation.message for violation in self.violations]),
            "broken rules": listing(self.broken_rules),
            "splits": self.splits or None,
            "warnings": listing(self.warnings),
        }

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        values = {item.name: getattr(self, item.name) for item in fields(self)}
        values["violations"] = [asdict(violation) for violation in self.violations]
        values["schedule"] = self.schedule and dict(vars(self.schedule))
        return {"format_version": RESULT_FORMAT_VERSION, **values}


@dataclass(frozen=True, kw_only=True, repr=False)
class Report(Assessment):
    """What `verify` found. It has the attributes that `Result` lists from `cost` on, and these.

    Attributes:
        claim: The verdict on the claimed cost, if one was given.
        reversed: Whether the tour is valid only when read backwards.

    Examples:
        >>> square = ctsp2tsp.Instance.from_coordinates([[0, 0], [0, 3], [4, 3], [4, 0]], "aabb")
        >>> report = ctsp2tsp.verify(square, [0, 2, 1, 3])
        >>> [violation.cluster for violation in report.violations]
        ['a', 'b']
    """

    claim: Claim | None = None
    reversed: bool = False  # the tour is valid only when read backwards

    def to_dict(self) -> dict[str, Any]:
        return {**super().to_dict(), "claim": self.claim and asdict(self.claim)}

    def _facts(self) -> dict[str, object]:
        return super()._facts() | {"claim": self.claim and self.claim.message}


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Assessment):
    """A verified tour, and how it was found. The attributes are the keys of `solve --json`.

    Attributes:
        tour: The stops' ids in visiting order, each once.
        status: "optimal" if that was proven in this run, else "feasible".
        stop_reason: Why the solver ended.
        solver: Its name. With `seed`, `params` and `version` it is enough to repeat the run.
        seconds: How long it took.
        cost: The length of the route in the input's units, without prices and without M.
        objective: The cost and all prices that are paid. The solver makes this small.
        lower_bound: No valid tour has a lower objective. None if no bound was computed.
        gap: (objective − lower_bound) / objective.
        best_known: The catalogue's cost, for a published instance. `best_known_gap` is the gap to it.
        feasible: Whether the tour is valid; `violations` says why not.
        broken_rules: The texts of the rules that the tour breaks.
        schedule: When the route is where, if the clock runs.
        splits: The runs of clusters beyond their first, summed over the levels.
        penalty: M. `penalised_cost` is the cost with M for each edge between clusters.
        n: The number of stops. `m` counts the innermost clusters, and `levels` those of each level.
        warnings: Whatever looked doubtful. Warnings are never printed.

    Examples:
        >>> square = ctsp2tsp.Instance.from_coordinates([[0, 0], [0, 3], [4, 3], [4, 0]], "aabb")
        >>> result = ctsp2tsp.solve(square)
        >>> result.status, result.to_dict()["n"]
        ('optimal', 4)
    """

    cost: Cost
    status: Literal["optimal", "feasible"]
    stop_reason: Literal["finished", "target", "time_limit", "interrupted", "failed"]
    solver: str
    seed: int
    params: dict[str, str]
    seconds: float
    version: str = __version__
    tour: list[StopId]

    def _facts(self) -> dict[str, object]:
        run = f"{self.solver}, seed {self.seed}, {self.seconds:.2f} s"
        return super()._facts() | {"solver": run, "tour": listing(self.tour, 20)}


class NoRouteError(Ctsp2TspError):
    """No route was found that keeps every hard condition. The message says what is in the way.

    Attributes:
        violations: What the best attempt breaks, if there was one.
        impossible: True if it is proven that no route exists; False if none was found.

    Examples:
        >>> dead_end = ctsp2tsp.Instance.from_matrix([[0, 1, 1], [1, 0, 1], [None, None, 0]])
        >>> try:
        ...     ctsp2tsp.solve(dead_end)
        ... except ctsp2tsp.NoRouteError as error:
        ...     print(error.violations[0].kind)
        forbidden
    """

    exit_status = 1

    def __init__(
        self, message: str, violations: list[Violation] | None = None, impossible: bool = False
    ) -> None:
        super().__init__(message)
        self.impossible = impossible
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
