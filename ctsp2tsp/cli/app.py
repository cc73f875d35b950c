"""The commands as a typer application."""

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from ctsp2tsp.cli.shared.help import GroupedCommand, summary_of
from ctsp2tsp.cli.shared.terminal import without_secrets
from ctsp2tsp.version import __version__

# Each is a module here, whose `command` is a function, or a typer.Typer if it has subcommands.
COMMANDS = (
    "solve",
    "verify",
    "transform",
    "info",
    "convert",
    "plot",
    "tradeoff",
    "compare",
    "cluster",
    "generate",
    "solvers",
    "maps",
    "instances",
)
_FIRST_STEPS = "Begin with `ctsp2tsp solve stops.csv -o route.html`. Each command has its own --help."


class _DiscreetGroup(TyperGroup):
    """An error of usage quotes the word that it could not place, which may be an address with a password."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with _hiding_secrets():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with _hiding_secrets():
            return super().invoke(ctx)


@contextmanager
def _hiding_secrets() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # The class of these errors differs between versions of typer.
        if hasattr(error, "message"):
            error.message = without_secrets(error.message)
        raise


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"ctsp2tsp {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    """Find and check the shortest tour that visits each cluster's stops in one unbroken run."""


def build_app(arguments: list[str]) -> typer.Typer:
    """If the arguments name a command, the others are left out, and so are the packages that they need."""
    names = arguments[:1] if arguments[0] in COMMANDS else COMMANDS
    # typer's own tracebacks would show local variables, and those may hold a password.
    app = typer.Typer(
        cls=_DiscreetGroup,
        add_completion=len(names) > 1,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback(epilog=_FIRST_STEPS)(_root)
    for name in names:
        command = importlib.import_module(f"ctsp2tsp.cli.{name}").command
        # A summary that is given as `short_help` is wrapped, not cut off.
        if isinstance(command, typer.Typer):
            summary = summary_of(typer.main.get_command(command).help or "")
            app.add_typer(command, name=name, short_help=summary)
        else:
            app.command(name, cls=GroupedCommand, short_help=summary_of(command.__doc__ or ""))(command)
    return app
