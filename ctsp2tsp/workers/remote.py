"""Runs on a Dask cluster. Instances travel with their tasks, so no file system is shared."""

import pickle
import platform
import selectors
import time
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from ctsp2tsp.cores import available_cores, usable_cores
from ctsp2tsp.errors import SolverError
from ctsp2tsp.progress import step
from ctsp2tsp.version import __version__
from ctsp2tsp.workers.contract import AnyWork, Lost, Work
from ctsp2tsp.workers.machine import solver_versions
from ctsp2tsp.workers.pool import borrowed_worker
from ctsp2tsp.workers.scheduler import CONNECT_SECONDS, connected, distributed

_WORKER_SECONDS = 60  # how long a cluster may be without any
_POLL_SECONDS = 0.5
_RESUMING = "finished runs are stored, and the same command resumes"


class _Place(NamedTuple):
    """Where a worker runs."""

    host: str
    cores: set[int]
    quota: int | None  # how many of them it may keep busy, if not all


@contextmanager
def connect(address: str, jobs: int | None) -> Iterator["DaskRunner"]:
    with connected(address) as client:
        runner = DaskRunner(client, jobs)
        runner.require_a_worker("the Dask cluster has no worker yet")
        yield runner


class DaskRunner:
    def __init__(self, client: Any, jobs: int | None) -> None:
        self._client = client
        self._jobs = jobs
        self._versions: dict[str, str] = {}
        self._places: dict[str, _Place] = {}  # by the worker's address

    def require_a_worker(self, situation: str, advice: str = "") -> None:
        """Wait a while, and say so, since a cluster may start its workers late or replace a dead one."""
        if self._has_a_worker():
            return
        deadline = time.monotonic() + _WORKER_SECONDS
        with step(f"{situation}; waiting up to {_WORKER_SECONDS} s for one"):
            while not self._has_a_worker():
                if time.monotonic() > deadline:
                    raise SolverError(f"{situation}, and none came in {_WORKER_SECONDS} s{advice}")
                time.sleep(_POLL_SECONDS)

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
                    distributed().wait(list(running), 10 * _POLL_SECONDS, "FIRST_COMPLETED")
                finished = [(future, _outcome(future)) for future in running if future.done()]
            for future, outcome in finished:
                if outcome is not None:
                    on_finished(running.pop(future), outcome)
            if running:
                self.require_a_worker("the Dask cluster has lost its last worker", f"; {_RESUMING}")

    def _has_a_worker(self) -> bool:
        with self._needing_the_scheduler():
            return bool(self._client.nthreads())

    @contextmanager
    def _needing_the_scheduler(self) -> Iterator[None]:
        try:
            with self._client.as_current():
                yield
        except Exception as error:  # Dask has many ways to say so, down to a bare Exception
            raise SolverError(f"lost the Dask scheduler; {_RESUMING}\n{error}") from error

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
        places: dict[str, list[_Place]] = defaultdict(list)
        for worker in workers.keys() & self._places.keys():
            place = self._places[worker]
            offered[place.host] += workers[worker]
            places[place.host].append(place)
        slots = sum(min(count, max(1, _cores(places[host]) // threads)) for host, count in offered.items())
        return max(1, min(slots, self._jobs or slots))


def _cores(places: Sequence[_Place]) -> int:
    """Of one host. Its workers are taken to share a quota, since each container has its own host name."""
    usable = len(set[int]().union(*(place.cores for place in places)))
    return min(usable, max(place.quota or usable for place in places))


def _outcome(future: Any) -> object:
    """None when the run went down with its worker just now, and Dask is making it again."""
    try:
        return pickle.loads(future.result(timeout=CONNECT_SECONDS))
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


def _place_here() -> _Place:
    cores, available = usable_cores(), available_cores()
    return _Place(platform.node(), cores, available if available < len(cores) else None)


def _perform_here(payload: bytes) -> bytes:
    """Pickled both ways, since Dask looks for tasks inside tuples and dataclasses."""
    task: Work
    task, versions = pickle.loads(payload)
    found = _versions_here([task.solver])
    if difference := _difference(found, versions):  # a worker that joined after the start
        raise SolverError(f"the worker {difference}")
    dask_worker = distributed().get_worker()
    state = dask_worker.state.tasks[dask_worker.get_current_task()]
    with borrowed_worker(task.threads) as worker, selectors.DefaultSelector() as ready:
        worker.send(task)
        ready.register(worker, selectors.EVENT_READ)
        while not ready.select(_POLL_SECONDS):
            if state.state == "cancelled" or dask_worker.status.name in ("closing", "closed"):
                raise distributed().Reschedule  # Dask drops the task if nobody waits for it any more
        return pickle.dumps(worker.receive())
