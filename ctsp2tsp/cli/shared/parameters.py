"""How a command declares its parameters: `Annotated[type, option(...)]`, which needs no typer."""

import inspect
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, get_args

ROUTE = "Shape the route"
COSTS = "Take costs from elsewhere"
RESULTS = "Get the result"
BATCH = "Solve many routes"
SEARCH = "Steer the search"
MACHINES = "Use many cores or machines"
COLUMNS = "Read a table that is not understood as it is"
GROUPS = (ROUTE, COSTS, RESULTS, BATCH, SEARCH, MACHINES, COLUMNS)  # in the order of `--help`


class Declaration(NamedTuple):
    names: tuple[str, ...]  # none for an argument
    metavar: str | None
    help: str
    group: str | None = None
    completions: Callable[[], list[str]] | None = None


def argument(metavar: str, help: str) -> Declaration:
    return Declaration((), metavar, help)


def option(
    names: str,
    metavar: str | None,
    help: str,
    group: str | None = None,
    completions: Callable[[], list[str]] | None = None,
) -> Declaration:
    """`names` are separated by spaces."""
    return Declaration(tuple(names.split()), metavar, help, group, completions)


def choice(name: str, values: str, help: str, group: str) -> Declaration:
    """The shell completes the `values`, A|B; the code that takes them checks them."""
    return option(name, values, help, group, lambda: values.split("|"))


def declared(command: Callable[..., None]) -> list[tuple[inspect.Parameter, Any, Declaration]]:
    """Each parameter, with its type and its declaration."""
    parameters = inspect.signature(command).parameters.values()
    return [(item, get_args(item.annotation)[0], get_args(item.annotation)[1]) for item in parameters]


def set_parameters(command: Callable[..., None], parameters: Iterable[inspect.Parameter]) -> None:
    """For a wrapper that takes `**arguments`."""
    keywords = [item.replace(kind=item.KEYWORD_ONLY) for item in parameters]
    command.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]
    command.__annotations__ = {item.name: item.annotation for item in keywords}
