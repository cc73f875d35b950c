"""The keywords that state a problem, each declared once with its help.

`read`, `solve_each`, the command line's options and the manual's table are all made from `Keywords`.
"""

import inspect
import re
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime, time, timedelta
from typing import Annotated, Any, NamedTuple, TypedDict, TypeVar, get_args

from ctsp2tsp.atomic import StrPath
from ctsp2tsp.formats.source import Readable
from ctsp2tsp.model.instance import StopId
from ctsp2tsp.model.rules import RuleText

ROUTE = "Shape the route"
CLOCK = "Give the route a clock"
COSTS = "Take costs from elsewhere"
COLUMNS = "Read a table that is not understood as it is"

Function = TypeVar("Function", bound=Callable[..., Any])


class About(NamedTuple):
    """A keyword's help, and how it is typed as an option."""

    group: str  # the heading that it stands under
    value: str | None  # what stands for its value, such as NAME or a|b; None for a flag
    help: str
    typed_as: type = str
    option: str | None = None  # if it is not the keyword with dashes


def _column(content: str, group: str = COLUMNS) -> About:
    return About(group, "NAME", f"The column of {content}.")


class Keywords(TypedDict, total=False):
    cluster_column: Annotated[
        str | Sequence[str] | None,
        About(ROUTE, "NAME", "The column of zones. Several nest them, outermost first.", list[str]),
    ]
    start: Annotated[
        StopId | None, About(ROUTE, "ID", "Begin at this stop, a depot outside every zone, and return to it.")
    ]
    end: Annotated[
        StopId | None, About(ROUTE, "ID", "End at this stop, also outside every zone, instead of returning.")
    ]
    open: Annotated[bool, About(ROUTE, None, "End anywhere instead of returning.", bool)]
    order: Annotated[Iterable[object] | None, About(ROUTE, "A,B,C", "Visit the zones in this order.")]
    relax: Annotated[int | None, About(ROUTE, "D", "Let a stop jump up to this many priority classes.", int)]
    rules: Annotated[
        Iterable[RuleText] | None,
        About(ROUTE, "TEXT", "Rules such as 'north before south'; any number.", list[str], "--rule"),
    ]
    split_price: Annotated[
        float | None,
        About(ROUTE, "P", "Let a zone be left and entered again, at this price each time.", float),
    ]

    depart: Annotated[
        str | float | time | datetime | None, About(CLOCK, "TIME", "When the route leaves, such as 08:00.")
    ]
    service: Annotated[
        str | float | timedelta | None,
        About(CLOCK, "LENGTH", "The time at each stop that has none of its own, such as 3min."),
    ]
    speed: Annotated[str | float | None, About(CLOCK, "SPEED", "Turns distances into times, such as 30km/h.")]
    matrix_unit: Annotated[str | None, About(CLOCK, "s|min|h|m|km", "What the matrix holds.")]
    late_price: Annotated[
        float | None,
        About(CLOCK, "P", "The price of each minute late. Without it, windows must hold.", float),
    ]
    service_column: Annotated[str | None, _column("the time at each stop", CLOCK)]
    earliest_column: Annotated[str | None, _column("the times at which windows open", CLOCK)]
    latest_column: Annotated[str | None, _column("the times at which windows close", CLOCK)]
    window_column: Annotated[str | None, _column("whole windows, such as 09:00-12:00", CLOCK)]

    roads: Annotated[
        StrPath | None,
        About(
            COSTS,
            "MAP|URL",
            "Costs from an OpenStreetMap extract, an OSRM server, or the address in env:NAME.",
        ),
    ]
    profile: Annotated[str | None, About(COSTS, "car|bicycle|foot", "How to travel on the roads.")]
    curb: Annotated[
        bool,
        About(COSTS, None, "Arrive with each stop on the kerb's side, and do not turn round there.", bool),
    ]
    avoid: Annotated[
        str | Iterable[str] | None,
        About(COSTS, "ferry|toll|motorway", "Keep off these roads; any number.", list[str]),
    ]
    matrix: Annotated[
        Readable | None, About(COSTS, "FILE", "Costs from a matrix: CSV, xlsx, .npy or a router's JSON.")
    ]
    matrix_sheet: Annotated[str | None, About(COSTS, "NAME", "The workbook's sheet that holds the matrix.")]
    measure: Annotated[
        str | None,
        About(COSTS, "durations|distances", "Seconds (the default) or metres, where the source has both."),
    ]
    metric: Annotated[
        str | None,
        About(COSTS, "euclidean|manhattan|chebyshev", "The distance between points given by x, y and z."),
    ]

    id_column: Annotated[str | None, _column("the stops' ids; `none` numbers them from 1")]
    x_column: Annotated[str | None, _column("x")]
    y_column: Annotated[str | None, _column("y")]
    z_column: Annotated[str | None, _column("heights")]
    lat_column: Annotated[str | None, _column("latitudes")]
    lon_column: Annotated[str | None, _column("longitudes")]
    priority_column: Annotated[str | None, _column("priorities; lower is more urgent")]
    sheet: Annotated[str | None, About(COLUMNS, "NAME", "The workbook's sheet that holds the stops.")]
    encoding: Annotated[str | None, About(COLUMNS, "NAME", "The code page, such as cp1251.")]
    decimal: Annotated[str | None, About(COLUMNS, ".|,", "The decimal mark, if the file leaves it unclear.")]


class Keyword(NamedTuple):
    name: str
    annotation: Any
    about: About

    @property
    def default(self) -> bool | None:
        return False if self.annotation is bool else None

    @property
    def option(self) -> str:
        return self.about.option or "--" + self.name.replace("_", "-")

    @property
    def choices(self) -> list[str]:
        """The values that it takes, if they are a few words."""
        value = self.about.value or ""
        return value.split("|") if re.fullmatch(r"[a-z|]+", value) else []

    @property
    def explained(self) -> str:
        """Its line in a docstring."""
        choices = f" Choose from {', '.join(map(repr, self.choices))}." if self.choices else ""
        return f"{self.name}: {self.about.help}{choices}"

    @property
    def parameter(self) -> inspect.Parameter:
        kind = inspect.Parameter.KEYWORD_ONLY
        return inspect.Parameter(self.name, kind, default=self.default, annotation=self.annotation)


KEYWORDS = [Keyword(name, *get_args(hint)) for name, hint in Keywords.__annotations__.items()]


def starts_clock(keywords: Keywords) -> bool:
    """A table's times count only if a keyword of the clock is given."""
    return any(keywords.get(keyword.name) is not None for keyword in KEYWORDS if keyword.about.group == CLOCK)


def refuse_unknown(function: str, keywords: Mapping[str, object]) -> None:
    """Raise the error that Python would, had the function named each keyword itself."""
    for name in keywords:
        if name not in Keywords.__annotations__:
            raise TypeError(f"{function}() got an unexpected keyword argument {name!r}")


def spelled_out(function: Function) -> Function:
    """Put each keyword in place of `**keywords` in the signature and the docstring that `help` shows."""
    signature = inspect.signature(function)
    own = [item for item in signature.parameters.values() if item.kind is not item.VAR_KEYWORD]
    parameters = [*own, *(keyword.parameter for keyword in KEYWORDS)]
    function.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]

    helps = "\n".join(keyword.explained for keyword in KEYWORDS)
    lines = inspect.cleandoc(function.__doc__ or "").splitlines()
    function.__doc__ = "\n".join(
        textwrap.indent(helps, "    ") if line.lstrip().startswith("**keywords:") else line for line in lines
    )
    return function
