"""Runs on this machine."""

import selectors
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import Any

from ctsp2tsp.workers.contract import AnyWork
from ctsp2tsp.workers.machine import solver_versions
from ctsp2tsp.workers.worker import Worker


class LocalRunner:
    def __init__(self, jobs: int) -> None:
        self._jobs = jobs

    def versions(self, solvers: Sequence[str]) -> dict[str, str]:
        return solver_versions(solvers)

    def run(self, work: Iterable[AnyWork], on_finished: Callable[[AnyWork, Any], None]) -> None:
        waiting, workers = iter(work), list[Worker]()

        def start(item: AnyWork) -> Worker:
            workers.append(Worker(item.threads))
            return workers[-1]

        def assign(worker: Worker, item: AnyWork) -> None:
            busy.register(worker, selectors.EVENT_READ, (worker, item))
            worker.send(item)

        with selectors.DefaultSelector() as busy:
            try:
                # Sending waits for a process to be up, so all are started first.
                for worker, item in [(start(item), item) for item in islice(waiting, self._jobs)]:
                    assign(worker, item)
                upcoming = next(waiting, None)  # made ready while the workers are busy
                while busy.get_map():
                    worker, item = busy.select()[0][0].data
                    busy.unregister(worker)
                    on_finished(item, worker.receive())
                    if not worker.alive:
                        worker.close()
                        workers.remove(worker)
                    if upcoming is not None:
                        assign(worker if worker in workers else start(upcoming), upcoming)
                        upcoming = next(waiting, None)
            finally:
                for worker in workers:  # all at once, before waiting for any
                    worker.dismiss()
                for worker in workers:
                    worker.close()
