"""The commands, each of which is loaded only when it is needed."""

import importlib
from typing import Any

# Each is a module here whose `command` is a function, or for a group a typer.Typer with subcommands.
GROUPS = ("solvers", "instances")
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
    *GROUPS,
)


def load(name: str) -> Any:
    return importlib.import_module(f"ctsp2tsp.cli.{name}").command
