"""Workers that wait a moment for more work, since starting one takes longer than a small route."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from ctsp2tsp.workers.worker import Worker

_IDLE_SECONDS = 2.0

_lock = threading.Lock()
_idle: dict[Worker, tuple[int, threading.Timer]] = {}  # each one's threads, and what will close it


@contextmanager
def borrowed_worker(threads: int) -> Iterator[Worker]:
    """One that is left by an exception is closed, with its work."""
    with _lock:
        worker = next((each for each, (count, _) in _idle.items() if count == threads and each.alive), None)
        if worker is not None:
            _idle.pop(worker)[1].cancel()
    worker = worker or Worker(threads)
    try:
        yield worker
    except BaseException:
        worker.close()
        raise
    timer = threading.Timer(_IDLE_SECONDS, _retire, [worker])
    timer.daemon = True
    with _lock:
        _idle[worker] = threads, timer
    timer.start()


def _retire(worker: Worker) -> None:
    with _lock:
        if _idle.pop(worker, None) is None:
            return
    worker.close()
