"""What the commands say of their progress."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ctsp2tsp.model.arrays import Cost
from ctsp2tsp.progress import Show, is_watched, step
from ctsp2tsp.text import format_cost, printable


@contextmanager
def live_progress(*, wanted: bool = True) -> Iterator[Callable[[Cost], None] | None]:
    """Yield the callback that shows each new best cost, or None when nobody would see it."""
    if not (wanted and is_watched()):
        yield None
        return
    with step("solving") as show:
        yield lambda cost: show(f"best {format_cost(cost)} (Ctrl-C keeps it)")


class Tally:
    """How many of a command's routes or runs have finished."""

    def __init__(self, things: str) -> None:
        self._things = things
        self._count = ""
        self._show: Show | None = None

    @contextmanager
    def drawn(self, *, wanted: bool = True) -> Iterator[None]:
        with step("solving", logged=False, drawn=wanted) as self._show:
            yield

    def show(self, finished: int, total: int) -> None:
        self._count = f"{finished:,} of {total:,} {self._things}"
        if self._show is not None:
            self._show(f"{self._count} finished (Ctrl-C keeps them)", finished, total)

    def report_interruption(self, out: Path) -> str:
        """Say how to go on."""
        message = f"interrupted{self._count and ' after '}{self._count}; the same command resumes from {out}"
        print(printable(message), file=sys.stderr)
        return message
