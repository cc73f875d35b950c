"""The commands as a typer application, which gives help, completion and the errors of usage."""

from typing import Annotated

import typer

from ctsp2tsp.cli.commands import COMMANDS, GROUPS, load
from ctsp2tsp.cli.shared.help import GroupedCommand, for_typer, summary_of
from ctsp2tsp.version import __version__

_FIRST_STEPS = "Begin with `ctsp2tsp solve stops.csv -o route.html`. Each command has its own --help."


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
    names = arguments[:1] if arguments[0] in COMMANDS else COMMANDS
    app = typer.Typer(add_completion=len(names) > 1, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback(epilog=_FIRST_STEPS)(_root)
    for name in names:
        command = load(name)
        # A summary that is given as `short_help` is wrapped, not cut off.
        if name in GROUPS:
            app.add_typer(
                command, name=name, short_help=summary_of(typer.main.get_command(command).help or "")
            )
        else:
            register = app.command(name, cls=GroupedCommand, short_help=summary_of(command.__doc__ or ""))
            register(for_typer(command))
    return app
