"""The options that state the problem: one for each keyword of `read`, and `--rules`."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Unpack

from typer import Option

from ctsp2tsp.api.keywords import KEYWORDS, ROUTE, Keyword, Keywords
from ctsp2tsp.api.reading import read
from ctsp2tsp.deferred import Deferred
from ctsp2tsp.model.instance import Instance

if TYPE_CHECKING:
    from ctsp2tsp.formats import rules
else:
    rules = Deferred("ctsp2tsp.formats.rules")

_RULES_FILE = Option(
    "--rules",
    metavar="FILE",
    help="A table of rules, with the columns rule and price.",
    rich_help_panel=ROUTE,
)


@dataclass(frozen=True, repr=False)  # The address of the roads may hold a password.
class ProblemOptions:
    typed: Keywords
    rules_file: Path | None

    @property
    def files(self) -> list[Path]:
        """The inputs that these options name, which no output may replace."""
        named = (self.typed.get("matrix"), self.rules_file, self.typed.get("roads"))
        return [Path(file) for file in named if isinstance(file, str | Path)]

    @functools.cached_property
    def keywords(self) -> Keywords:
        """Those of `read`. The file of rules is read once, since it may be a pipe."""
        typed = self.typed
        if self.rules_file is None:
            return typed
        filed = rules.read_rules(
            self.rules_file, encoding=typed.get("encoding"), decimal=typed.get("decimal")
        )
        return {**typed, "rules": [*(typed.get("rules") or ()), *filed]}

    def read(self, file: str | Path, **instead: Unpack[Keywords]) -> Instance:
        return read(file, **(self.keywords | instead))


def reads_problem(command: Callable[..., None]) -> Callable[..., None]:
    """Show typer these options in place of a command's parameter `problem: ProblemOptions`."""

    @functools.wraps(command)
    def with_problem(rules_file: Path | None, **arguments: Any) -> None:
        typed: Any = {keyword.name: arguments.pop(keyword.name) for keyword in KEYWORDS}
        command(problem=ProblemOptions(typed, rules_file), **arguments)

    by_name = inspect.Parameter.KEYWORD_ONLY
    own = inspect.signature(command).parameters.values()
    parameters = [
        *(item.replace(kind=by_name) for item in own if item.name != "problem"),
        *(keyword.parameter.replace(annotation=_as_option(keyword)) for keyword in KEYWORDS),
        inspect.Parameter(
            "rules_file", by_name, default=None, annotation=Annotated[Path | None, _RULES_FILE]
        ),
    ]
    with_problem.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_problem.__annotations__ = {item.name: item.annotation for item in parameters}
    return with_problem


def _as_option(keyword: Keyword) -> object:
    """The shell completes a choice such as car|foot. `read` checks it, so Python gets the same message."""
    about, choices = keyword.about, keyword.choices
    option = Option(
        keyword.option,
        metavar=about.value,
        help=about.help,
        rich_help_panel=about.group,
        autocompletion=(lambda: choices) if choices else None,
    )
    return Annotated[about.typed_as, option]
