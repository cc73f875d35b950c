"""A process that makes one run at a time, so that a crash costs that run alone.

Work arrives on its standard input and outcomes leave on its standard output, both pickled.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import IO, cast

from ctsp2tsp.workers.contract import Lost, Work

_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS")
_GRACE_SECONDS = 1.0  # for a solver to remove its scratch files


class Worker:
    """The parent's end. It can be given to `select`, which says when `receive` will not wait."""

    def __init__(self, threads: int) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, **dict.fromkeys(_THREAD_VARIABLES, str(threads))},
            start_new_session=True,  # Ctrl-C is for the parent to handle
        )
        self._tasks = cast(IO[bytes], self._process.stdin)
        self._runs = cast(IO[bytes], self._process.stdout)

    def fileno(self) -> int:
        return self._runs.fileno()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def send(self, task: Work) -> None:
        with suppress(BrokenPipeError):  # `receive` reports the death
            pickle.dump(task, self._tasks)
            self._tasks.flush()

    def receive(self) -> object:
        """What the work returned, or `Lost`."""
        try:
            return pickle.load(self._runs)
        except (EOFError, pickle.UnpicklingError):
            status = self._process.wait()
        if status in (-signal.SIGINT, -signal.SIGTERM):
            return Lost("the run was interrupted by a signal", interrupted=True)
        cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
        return Lost(f"the process of this run died ({cause})")

    def dismiss(self) -> None:
        """Make the process abandon its run and leave."""
        with suppress(BrokenPipeError):
            self._tasks.close()

    def close(self) -> None:
        self.dismiss()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(2 * _GRACE_SECONDS)
        self._process.kill()
        self._process.wait()
        self._runs.close()


def _listen(source: IO[bytes], tasks: queue.SimpleQueue[Work]) -> None:
    """The input ends when the parent is done or dead. Either way the run in hand is of no use."""
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            tasks.put(pickle.load(source))
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)  # an interrupted compiler prints tracebacks
    signal.pthread_kill(cast(int, threading.main_thread().ident), signal.SIGINT)
    time.sleep(_GRACE_SECONDS)
    os._exit(0)


def _serve() -> None:
    source, sink = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # nothing that a solver prints may land among the runs
    tasks: queue.SimpleQueue[Work] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(source, tasks), daemon=True).start()
    while True:
        pickle.dump(tasks.get().perform(), sink)
        sink.flush()


def _main() -> None:
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    with suppress(KeyboardInterrupt, BrokenPipeError):
        _serve()
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.raise_signal(signal.SIGTERM)


if __name__ == "__main__":
    _main()
