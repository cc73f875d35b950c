"""What the user sees of long steps: a live line for each on standard error, if that is a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING, Protocol

from ctsp2tsp.text import printable

if TYPE_CHECKING:
    from rich.progress import Progress


class Show(Protocol):
    """Says how far a step is. With `done` and `total`, its bar fills."""

    def __call__(self, state: str, done: int | None = None, total: int | None = None) -> None: ...


def is_watched() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


@contextmanager
def step(title: str, *, logged: bool = True, drawn: bool = True) -> Iterator[Show]:
    """Show a step while it lasts. Steps may nest. Where no line is drawn, a `logged` title is printed."""
    if not (drawn and is_watched()):
        if logged and sys.stderr is not None:
            print(printable(title), file=sys.stderr, flush=True)
        yield lambda state, done=None, total=None: None
        return
    display = _display()
    task = display.add_task(printable(title), total=None)

    def show(state: str, done: int | None = None, total: int | None = None) -> None:
        display.update(task, description=printable(f"{title}: {state}"), completed=done, total=total)

    try:
        display.start()
        yield show
    finally:
        if len(display.tasks) == 1:
            display.stop()
        display.remove_task(task)


@cache
def _display() -> "Progress":
    """All steps share one display, since two would draw over each other."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn
    from rich.table import Column

    text = TextColumn("{task.description}", markup=False, table_column=Column(overflow="fold"))
    # Standard output may be a pipe that a script reads, so it must not pass through this console.
    return Progress(
        BarColumn(bar_width=12),
        TimeElapsedColumn(),
        text,
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
