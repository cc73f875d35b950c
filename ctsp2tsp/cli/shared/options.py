"""Options that several commands share."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Annotated, Any

from ctsp2tsp.api.reading import read
from ctsp2tsp.cli.shared.parameters import (
    COLUMNS,
    COSTS,
    MACHINES,
    RESULTS,
    ROUTE,
    SEARCH,
    Declaration,
    argument,
    choice,
    option,
    set_parameters,
)
from ctsp2tsp.model.instance import Instance


def _column(role: str, content: str, group: str = COLUMNS) -> Declaration:
    return option(f"--{role}-column", "NAME", f"The column of {content}.", group)


def _solver_names() -> list[str]:
    from ctsp2tsp.solving.registry import AUTO, SOLVERS

    return [AUTO, *SOLVERS]


_PENALTY = option("--penalty", "auto|N|10x", "M: the smallest safe one, N, or the papers'.", SEARCH)

InstanceFile = Annotated[str, argument("FILE", "The instance, or - for standard input.")]
JsonFlag = Annotated[bool, option("--json", None, "Print one JSON object and nothing else.", RESULTS)]
BoundFlag = Annotated[bool, option("--bound", None, "Compute a lower bound and the gap to it.", RESULTS)]
Penalty = Annotated[str, _PENALTY]
PenaltyIfGiven = Annotated[str | None, _PENALTY]
SolverName = Annotated[str, option("--solver", "NAME", "See `ctsp2tsp solvers`.", SEARCH, _solver_names)]
Seed = Annotated[int, option("--seed", "N", "The same seed gives the same result.", SEARCH)]
TimeLimit = Annotated[
    float | None, option("--time-limit", "S", "Seconds until the best tour so far.", SEARCH)
]
Threads = Annotated[int | None, option("--threads", "N", "Threads to use; all cores by default.", MACHINES)]
Params = Annotated[
    list[str] | None, option("--param", "KEY=VALUE", "A solver's setting; repeatable.", SEARCH)
]
Jobs = Annotated[int | None, option("--jobs", "N", "Runs at once; as many as have cores.", MACHINES)]
Scheduler = Annotated[str | None, option("--scheduler", "ADDRESS", "Run on this Dask cluster.", MACHINES)]


@dataclass(frozen=True)
class ProblemOptions:
    """The options that state the problem. But for `rules_file`, they are the keyword arguments of `read`."""

    cluster_column: Annotated[
        list[str] | None, _column("cluster", "zones; repeat it to nest them, outermost first", ROUTE)
    ] = None
    start: Annotated[str | None, option("--start", "ID", "Begin at this stop, the depot.", ROUTE)] = None
    end: Annotated[str | None, option("--end", "ID", "End at this stop instead of returning.", ROUTE)] = None
    open: Annotated[bool, option("--open", None, "End anywhere instead of returning.", ROUTE)] = False
    order: Annotated[str | None, option("--order", "A,B,C", "Visit the zones in this order.", ROUTE)] = None
    relax: Annotated[
        int | None, option("--relax", "D", "Let a stop jump up to D priority classes.", ROUTE)
    ] = None
    rules: Annotated[
        list[str] | None, option("--rule", "TEXT", "Such as 'A before B'; repeatable.", ROUTE)
    ] = None
    rules_file: Annotated[
        Path | None, option("--rules", "FILE", "A table with the columns rule and price.", ROUTE)
    ] = None
    roads: Annotated[
        str | None, option("--roads", "MAP|URL", "An .osm.pbf map, or an OSRM server.", COSTS)
    ] = None
    profile: Annotated[
        str | None, choice("--profile", "car|bicycle|foot", "How to travel on --roads.", COSTS)
    ] = None
    matrix: Annotated[
        Path | None, option("--matrix", "FILE", "CSV, xlsx, .npy or a router's JSON.", COSTS)
    ] = None
    matrix_sheet: Annotated[
        str | None, option("--matrix-sheet", "NAME", "The sheet of the matrix.", COSTS)
    ] = None
    measure: Annotated[
        str | None, choice("--measure", "durations|distances", "Of --roads, or of a router's JSON.", COSTS)
    ] = None
    metric: Annotated[
        str | None,
        choice("--metric", "euclidean|manhattan|chebyshev", "The distance between x, y and z.", COSTS),
    ] = None
    id_column: Annotated[str | None, _column("id", "the stops' ids")] = None
    x_column: Annotated[str | None, _column("x", "x")] = None
    y_column: Annotated[str | None, _column("y", "y")] = None
    z_column: Annotated[str | None, _column("z", "heights")] = None
    lat_column: Annotated[str | None, _column("lat", "latitudes")] = None
    lon_column: Annotated[str | None, _column("lon", "longitudes")] = None
    priority_column: Annotated[str | None, _column("priority", "priorities; lower is more urgent")] = None
    sheet: Annotated[str | None, option("--sheet", "NAME", "The workbook's sheet of stops.", COLUMNS)] = None
    encoding: Annotated[
        str | None, option("--encoding", "NAME", "The code page, such as cp1251.", COLUMNS)
    ] = None
    decimal: Annotated[
        str | None, option("--decimal", ".|,", "The decimal mark, if it is unclear.", COLUMNS)
    ] = None

    @property
    def files(self) -> list[Path]:
        """The inputs that these options name, which no output may replace."""
        return [Path(file) for file in (self.matrix, self.rules_file, self.roads) if file is not None]

    @functools.cached_property
    def keywords(self) -> dict[str, Any]:
        """Those of `read`. The file of rules is read once, since it may be a pipe."""
        keywords = asdict(self)
        if (path := keywords.pop("rules_file")) is not None:
            from ctsp2tsp.formats.rules import read_rules

            keywords["rules"] = [
                *(self.rules or ()),
                *read_rules(path, encoding=self.encoding, decimal=self.decimal),
            ]
        return keywords

    def read(self, file: str | Path) -> Instance:
        return read(file, **self.keywords)


def reads_problem(command: Callable[..., None]) -> Callable[..., None]:
    """Turn a command's `problem: ProblemOptions` parameter into one option for each field."""
    names = [field.name for field in fields(ProblemOptions)]

    @functools.wraps(command)
    def with_problem(**arguments: Any) -> None:
        problem = ProblemOptions(**{name: arguments.pop(name) for name in names})
        command(problem=problem, **arguments)

    own, shared = (inspect.signature(source).parameters.values() for source in (command, ProblemOptions))
    set_parameters(with_problem, (item for item in (*own, *shared) if item.name != "problem"))
    return with_problem
