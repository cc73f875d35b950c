"""What `compare` and a batch share: their limits, where they run, and their progress bar."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Self

from ctsp2tsp.api.solving import available_cores
from ctsp2tsp.cli.shared.terminal import CLEAR_LINE
from ctsp2tsp.errors import InputError
from ctsp2tsp.text import printable

if TYPE_CHECKING:
    from ctsp2tsp.workers.contract import Runner

_MOST_JOBS = 100_000
_BAR_WIDTH = 20


def check_range(name: str, value: float | None, least: int, most: int) -> None:
    if value is not None and not least <= value <= most:
        raise InputError(f"{name} must be from {least} to {most:,}, not {value}")


def check_jobs(jobs: int | None) -> None:
    check_range("--jobs", jobs, 1, _MOST_JOBS)


@contextmanager
def runner(scheduler: str | None, jobs: int | None, threads: int, warnings: list[str]) -> Iterator["Runner"]:
    from ctsp2tsp.workers.local import LocalRunner

    if scheduler is not None:
        from ctsp2tsp.workers.remote import connect

        with connect(scheduler, jobs) as remote:
            yield remote
        return
    cores = available_cores()
    room = max(1, cores // threads)
    if threads > cores:
        warnings.append(f"--threads {threads} is more than the {cores} cores here, so times will be too long")
    if jobs is not None and jobs > room:
        warnings.append(f"--jobs {jobs} would make the runs fight over {cores} cores; running {room} at once")
    yield LocalRunner(min(jobs or room, room))


class ProgressBar:
    """Drawn on a terminal only."""

    def __init__(self, things: str, *, drawn: bool = True) -> None:
        self._drawn = drawn and sys.stderr.isatty()
        self._things = things
        self._count = ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._draw("")

    def show(self, finished: int, total: int) -> None:
        self._count = f"{finished:,} of {total:,} {self._things}"
        bar = "#" * (_BAR_WIDTH * finished // max(total, 1))
        self._draw(f"[{bar:.<{_BAR_WIDTH}}] {self._count} finished  (Ctrl-C keeps them)")

    def report_interruption(self, out: Path) -> str:
        """Say how to go on."""
        message = f"interrupted{self._count and ' after '}{self._count}; the same command resumes from {out}"
        print(printable(message), file=sys.stderr)
        return message

    def _draw(self, line: str) -> None:
        if self._drawn:
            print(CLEAR_LINE + line, end="", file=sys.stderr, flush=True)
