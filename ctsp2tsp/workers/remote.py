"""Runs on a Dask cluster. Instances travel with their tasks, so no file system is shared."""

import logging
import os
import pickle
import platform
import selectors
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from ctsp2tsp.api.solving import available_cores
from ctsp2tsp.errors import InputError, SolverError, import_extra
from ctsp2tsp.workers.contract import AnyWork, Lost, Work
from ctsp2tsp.workers.machine import solver_versions
from ctsp2tsp.workers.pool import borrowed_worker
from ctsp2tsp.version import __version__

_CONNECT_SECONDS = 10
_FIRST_WORKER_SECONDS = 60
_POLL_SECONDS = 0.5


def _distributed() -> Any:
    return import_extra("distributed", "dask", "--scheduler")


@contextmanager
def connect(address: str, jobs: int | None) -> Iterator["DaskRunner"]:
    distributed = _distributed()
    for name in ("distributed", "distributed.client"):  # their tracebacks only repeat our errors
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: cannot connect: {error}") from error
    try:
        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
        except TimeoutError as error:
            raise SolverError(
                f"--scheduler {address}: no worker came in {_FIRST_WORKER_SECONDS} s"
            ) from error
        yield DaskRunner(client, jobs)
    finally:
        with suppress(OSError):
            client.close(timeout=_CONNECT_SECONDS)


class DaskRunner:
    def __init__(self, client: Any, jobs: int | None) -> None:
        self._client = client
        self._jobs = jobs
        self._versions: dict[str, str] = {}
        self._places: dict[str, tuple[str, set[int]]] = {}  # each worker's host and cores

    def versions(self, solvers: Sequence[str]) -> dict[str, str]:
        """The solvers must be on every worker, in one version; they need not be on this machine."""
        try:
            found = self._client.run(_versions_here, list(solvers))
        except Exception as error:  # whatever a worker raised, such as ImportError for ctsp2tsp itself
            raise SolverError(f"a Dask worker cannot make these runs: {error}") from error
        self._versions = {**next(iter(found.values()), {}), "ctsp2tsp": __version__}
        for worker, versions in found.items():
            if difference := _difference(versions, self._versions):
                raise SolverError(f"the Dask worker {worker} {difference}")
        return self._versions

    def run(self, work: Iterable[AnyWork], on_finished: Callable[[AnyWork, Any], None]) -> None:
        waiting = iter(work)
        upcoming = next(waiting, None)
        running: dict[Any, AnyWork] = {}
        while upcoming is not None or running:
            while upcoming is not None and self._submitted(upcoming, running):
                upcoming = next(waiting, None)
            with self._needing_the_scheduler():
                with suppress(TimeoutError):  # look again now and then, for workers that have joined
                    _distributed().wait(list(running), 10 * _POLL_SECONDS, "FIRST_COMPLETED")
                finished = [(future, _outcome(future)) for future in running if future.done()]
            for future, outcome in finished:
                if outcome is not None:
                    on_finished(running.pop(future), outcome)

    @contextmanager
    def _needing_the_scheduler(self) -> Iterator[None]:
        try:
            with self._client.as_current():
                yield
        except Exception as error:  # Dask has many ways to say so, down to a bare Exception
            raise SolverError(
                f"lost the Dask scheduler; finished runs are stored, and the same command resumes\n{error}"
            ) from error

    def _submitted(self, item: AnyWork, running: dict[Any, AnyWork]) -> bool:
        """False if the cluster has no room."""
        with self._needing_the_scheduler(), warnings.catch_warnings():
            if len(running) >= self._slots(item.threads):
                return False
            # Dask advises scattering large data, but scattered data dies with its worker.
            warnings.filterwarnings("ignore", "Sending large graph")
            payload = pickle.dumps((item, self._versions))
            running[self._client.submit(_perform_here, payload, pure=False)] = item
        return True

    def _slots(self, threads: int) -> int:
        """How many runs the cluster's hosts have cores for."""
        workers = self._client.nthreads()
        if joined := [worker for worker in workers if worker not in self._places]:
            self._places.update(self._client.run(_place_here, workers=joined, on_error="ignore"))
        offered: Counter[str] = Counter()
        cores: dict[str, set[int]] = defaultdict(set)
        for worker in workers.keys() & self._places.keys():
            host, usable = self._places[worker]
            offered[host] += workers[worker]
            cores[host] |= usable
        slots = sum(min(count, max(1, len(cores[host]) // threads)) for host, count in offered.items())
        return max(1, min(slots, self._jobs or slots))


def _outcome(future: Any) -> object:
    """None when the run went down with its worker just now, and Dask is making it again."""
    try:
        return pickle.loads(future.result(timeout=_CONNECT_SECONDS))
    except TimeoutError:
        return None
    except Exception as error:
        if future.status != "error":  # cancelled, which is no fault of this run
            raise
        return Lost(f"the Dask task failed: {type(error).__name__}: {error}")


def _difference(found: dict[str, str], wanted: dict[str, str]) -> str | None:
    other = next((name for name in found if found[name] != wanted[name]), None)
    return other and f"has {other} {found[other]}, but this command uses {wanted[other]}"


# The functions below are called on the workers.


def _versions_here(solvers: Sequence[str]) -> dict[str, str]:
    return {**solver_versions(solvers), "ctsp2tsp": __version__}


def _place_here() -> tuple[str, set[int]]:
    usable = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else range(available_cores())
    return platform.node(), set(usable)


def _perform_here(payload: bytes) -> bytes:
    """Pickled both ways, since Dask looks for tasks inside tuples and dataclasses."""
    task: Work
    task, versions = pickle.loads(payload)
    found = _versions_here([task.solver])
    if difference := _difference(found, versions):  # a worker that joined after the start
        raise SolverError(f"the worker {difference}")
    dask_worker = _distributed().get_worker()
    state = dask_worker.state.tasks[dask_worker.get_current_task()]
    with borrowed_worker(task.threads) as worker, selectors.DefaultSelector() as ready:
        worker.send(task)
        ready.register(worker, selectors.EVENT_READ)
        while not ready.select(_POLL_SECONDS):
            if state.state == "cancelled" or dask_worker.status.name in ("closing", "closed"):
                raise _distributed().Reschedule  # Dask drops the task if nobody waits for it any more
        return pickle.dumps(worker.receive())
