"""What `compare` and a batch share: their limits, and where they run."""

from collections.abc import Iterator
from contextlib import contextmanager

from ctsp2tsp.cores import available_cores
from ctsp2tsp.errors import InputError
from ctsp2tsp.workers.contract import Runner
from ctsp2tsp.workers.local import LocalRunner
from ctsp2tsp.workers.remote import connect

_MOST_JOBS = 100_000


def check_range(name: str, value: float | None, least: int, most: int) -> None:
    if value is not None and not least <= value <= most:
        raise InputError(f"{name} must be from {least} to {most:,}, not {value}")


def check_jobs(jobs: int | None) -> None:
    check_range("--jobs", jobs, 1, _MOST_JOBS)


@contextmanager
def runner(scheduler: str | None, jobs: int | None, threads: int, warnings: list[str]) -> Iterator[Runner]:
    if scheduler is not None:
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
