"""Printing. Results go to standard output and all else to standard error; users' text is never markup."""

import json
import os
import sys
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import NoReturn

from ctsp2tsp.addresses import without_typed_secrets
from ctsp2tsp.text import printable

INTERRUPTED = 130
_PIPE_WIDTH = 10_000


def flush() -> None:
    for stream in filter(None, (sys.stdout, sys.stderr)):  # None if the caller closed it
        stream.flush()


def is_terminal() -> bool:
    """Whether a person reads standard output as it comes."""
    return sys.stdout is not None and sys.stdout.isatty()


def exit_interrupted() -> NoReturn:
    """Leave at once: a compilation may still be running on another thread."""
    flush()
    os._exit(INTERRUPTED)


def without_secrets(message: object) -> str:
    """A message may quote any word of the command line, and that may be an address with a password."""
    return without_typed_secrets(str(message), sys.argv[1:])


def print_json(value: Mapping[str, object]) -> None:
    print(json.dumps(value, allow_nan=False))


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {printable(without_secrets(warning))}", file=sys.stderr)


def print_error(error: Exception | str) -> None:
    lines = [printable(line) for line in without_secrets(error).split("\n")]
    print("error: " + "\n  ".join(lines), file=sys.stderr)


def print_facts(facts: Mapping[str, object]) -> None:
    """One aligned line for each fact that is not None."""
    width = max(map(len, facts))
    for name, value in facts.items():
        if value is not None:
            print(f"{name:<{width}}  {printable(value)}")


def print_table(
    headings: Sequence[str], rows: Iterable[Sequence[object]], *, right: Container[str] = (), indent: int = 0
) -> None:
    """The columns whose headings are in `right` are aligned right. In a pipe, no cell is wrapped."""
    from rich.console import Console
    from rich.padding import Padding
    from rich.table import Column, Table
    from rich.text import Text

    columns = [
        Column(Text(printable(heading)), overflow="fold", justify="right" if heading in right else "left")
        for heading in headings
    ]
    table = Table(*columns, box=None, pad_edge=False, header_style=None)
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    console = Console(width=None if is_terminal() else _PIPE_WIDTH)
    for line in console.render_lines(Padding(table, (0, 0, 0, indent), expand=False), pad=False):
        print("".join(segment.text for segment in line).rstrip())


def print_records(records: Sequence[Mapping[str, str]], *, right: Container[str] = ()) -> None:
    """An indented table with a row for each record. A column that no record fills is left out."""
    headings = [heading for heading in records[0] if any(record.get(heading) for record in records)]
    rows = ([record.get(heading, "") for heading in headings] for record in records)
    print_table(headings, rows, right=right, indent=2)
