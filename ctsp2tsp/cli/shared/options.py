"""Options that several commands share. Those that state the problem are in `problem`."""

from typing import Annotated

from typer import Argument, Option

from ctsp2tsp.cli.shared.help import MACHINES, RESULTS, SEARCH
from ctsp2tsp.solving.registry import AUTO, SOLVERS

_PENALTY = Option(
    "--penalty",
    metavar="auto|N|10x",
    help="M: the smallest safe one, N, or the papers'.",
    rich_help_panel=SEARCH,
)

InstanceFile = Annotated[str, Argument(metavar="FILE", help="The instance, or - for standard input.")]
JsonFlag = Annotated[
    bool, Option("--json", help="Print one JSON object and nothing else.", rich_help_panel=RESULTS)
]
BoundFlag = Annotated[
    bool, Option("--bound", help="Compute a lower bound and the gap to it.", rich_help_panel=RESULTS)
]
Penalty = Annotated[str, _PENALTY]
PenaltyIfGiven = Annotated[str | None, _PENALTY]
SolverName = Annotated[
    str,
    Option(
        "--solver",
        metavar="NAME",
        help="See `ctsp2tsp solvers`.",
        rich_help_panel=SEARCH,
        autocompletion=lambda: [AUTO, *SOLVERS],
    ),
]
Seed = Annotated[
    int, Option("--seed", metavar="N", help="The same seed gives the same result.", rich_help_panel=SEARCH)
]
TimeLimit = Annotated[
    float | None,
    Option("--time-limit", metavar="S", help="Seconds until the best tour so far.", rich_help_panel=SEARCH),
]
Threads = Annotated[
    int | None,
    Option("--threads", metavar="N", help="Threads to use; all cores by default.", rich_help_panel=MACHINES),
]
Params = Annotated[
    list[str] | None,
    Option("--param", metavar="KEY=VALUE", help="A solver's setting; repeatable.", rich_help_panel=SEARCH),
]
Jobs = Annotated[
    int | None,
    Option("--jobs", metavar="N", help="Runs at once; as many as have cores.", rich_help_panel=MACHINES),
]
Scheduler = Annotated[
    str | None,
    Option(
        "--scheduler",
        metavar="ADDRESS",
        help="Run on this Dask cluster, or on the one in env:NAME.",
        rich_help_panel=MACHINES,
    ),
]
