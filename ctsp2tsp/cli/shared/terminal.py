"""Printing. Results go to standard output and all else to standard error; users' text is never markup."""

import json
import os
import sys
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import NoReturn

from ctsp2tsp.text import printable

INTERRUPTED = 130
CLEAR_LINE = "\r\x1b[K"


def flush() -> None:
    for stream in filter(None, (sys.stdout, sys.stderr)):  # None if the caller closed it
        stream.flush()


def exit_interrupted() -> NoReturn:
    """Leave at once: a compilation may still be running on another thread."""
    flush()
    os._exit(INTERRUPTED)


def print_json(value: Mapping[str, object]) -> None:
    print(json.dumps(value, allow_nan=False))


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {printable(warning)}", file=sys.stderr)


def print_error(error: Exception | str) -> None:
    lines = [printable(line) for line in str(error).split("\n")]
    print("error: " + "\n  ".join(lines), file=sys.stderr)


def print_facts(facts: Mapping[str, object]) -> None:
    """One aligned line for each fact that is not None."""
    width = max(map(len, facts))
    for name, value in facts.items():
        if value is not None:
            print(f"{name:<{width}}  {printable(value)}")


def print_columns(rows: Sequence[Sequence[object]], alignment: str) -> None:
    """An indented table, without loading rich. `alignment` has < or > for each column."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = (
            f"{cell:{side}{width - _width(cell) + len(cell)}}"
            for cell, side, width in zip(row, alignment, widths, strict=True)
        )
        print(f"  {'  '.join(padded)}".rstrip())


def _width(text: str) -> int:
    """In a terminal's columns."""
    return sum(
        (unicodedata.east_asian_width(char) in "WF") + (unicodedata.category(char) != "Mn") for char in text
    )


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    columns = [Column(Text(printable(heading)), overflow="fold") for heading in headings]
    table = Table(*columns, box=None, pad_edge=False)
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    Console(width=None if sys.stdout.isatty() else 10_000).print(table)
