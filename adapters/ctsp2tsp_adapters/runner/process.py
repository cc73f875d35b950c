"""Run a program until it ends, or until the job's deadline or interrupt ends it."""

import math
import os
import selectors
import signal
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from ctsp2tsp_adapters.contract import AdapterError, Job, StopReason
from ctsp2tsp_adapters.runner.child import Child, start_bare, start_supervised
from ctsp2tsp_adapters.runner.log import LineSplitter, open_log
from ctsp2tsp_adapters.runner.program import Program
from ctsp2tsp_adapters.runner.scratch import Scratch

_GLANCE_SECONDS = 0.02  # between looks at the interrupt; output and the program's exit wake us at once
_CHUNK_BYTES = 2**16


class Ended(NamedTuple):
    name: str
    status: int  # the exit status, or minus the signal that ended the program
    stopped: StopReason | None  # why we stopped it, if we did
    tail: tuple[str, ...]  # the last lines of its log

    def error(self, cause: str) -> AdapterError:
        """An error that reads "NAME CAUSE", with the tail of the log."""
        log = "\n".join(["; its log ends:", *self.tail]) if self.tail else "; its log is empty"
        return AdapterError(f"{self.name} {cause}{log}")

    @property
    def failure(self) -> str | None:
        """How the program died, if it failed by itself: the text for `Outcome.failure`."""
        if self.stopped is not None or self.status == 0:
            return None
        if self.status > 0:
            return str(self.error(f"failed with exit status {self.status}"))
        hint = ", perhaps for lack of memory" if -self.status == signal.SIGKILL else ""
        return str(self.error(f"crashed with signal {-self.status} ({signal.strsignal(-self.status)}){hint}"))

    def check(self) -> None:
        """Raise AdapterError if the program failed by itself."""
        if self.failure:
            raise AdapterError(self.failure)


def run_program(
    program: Program,
    job: Job,
    scratch: Scratch | None = None,
    *,
    on_line: Callable[[str], bool | None] | None = None,
    should_stop: Callable[[], StopReason | None] | None = None,
) -> Ended:
    """Run a program to its end. Without `scratch` it must be one that exits when its standard input ends.

    `on_line` gets each line of standard output, and returns True to keep that line out of the log.
    `should_stop` is asked after each piece of output and many times a second.
    """

    def stop_reason() -> StopReason | None:
        return job_stop_reason(job) or (should_stop() if should_stop else None)

    start = start_bare(program) if scratch is None else start_supervised(program, scratch)
    with open_log(program.name, job) as log, start as child:

        def on_output(line: str) -> None:
            if not (on_line and on_line(line)):
                log.add(line)

        stopper = _Stopper(program, child, stop_reason)
        for _ in _exchange(child, program.stdin or (), on_output, log.add):
            stopper.look()
        return Ended(program.name, child.process.wait(), stopper.reason, tuple(log.tail))


def job_stop_reason(job: Job) -> StopReason | None:
    """Why the job must stop now, if it must."""
    if job.interrupt.is_set():
        return "interrupted"
    return "time_limit" if job.seconds_left() == 0 else None


class _Stopper:
    """Asks the program to stop when there is a reason, and kills it when its grace is over."""

    def __init__(self, program: Program, child: Child, find_reason: Callable[[], StopReason | None]) -> None:
        self._program = program
        self._child = child
        self._find_reason = find_reason
        self._kill_time = math.inf
        self.reason: StopReason | None = None

    def look(self) -> None:
        if self.reason is None:
            self.reason = self._find_reason()
            if self.reason is not None:
                self._child.send_signal(self._program.stop_signal)
                self._kill_time = time.monotonic() + self._program.grace
        elif time.monotonic() >= self._kill_time:
            self._child.send_signal(signal.SIGKILL)
            self._kill_time = math.inf


def _exchange(
    child: Child, chunks: Iterable[bytes], on_output: Callable[[str], None], on_error: Callable[[str], None]
) -> Iterator[None]:
    """Move bytes both ways until the output ends, and yield after each step."""
    process = child.process
    assert process.stdout is not None
    assert process.stderr is not None
    readers = {
        process.stdout.fileno(): LineSplitter(on_output),
        process.stderr.fileno(): LineSplitter(on_error),
    }
    with selectors.PollSelector() as selector:
        for descriptor in readers:
            selector.register(descriptor, selectors.EVENT_READ)
        if process.stdin is not None:
            selector.register(process.stdin, selectors.EVENT_WRITE, _feed(process.stdin.fileno(), chunks))
        while readers:
            events = selector.select(_GLANCE_SECONDS)
            if not events and process.poll() is not None and not selector.select(0):
                return  # something that we cannot reach holds the pipes open
            for key, _ in events:
                if key.fd in readers:
                    chunk = os.read(key.fd, _CHUNK_BYTES)
                    readers[key.fd].feed(chunk)
                    if not chunk:
                        del readers[selector.unregister(key.fd).fd]
                elif not next(key.data, False):
                    selector.unregister(key.fd)
            if readers:
                yield


def _feed(descriptor: int, chunks: Iterable[bytes]) -> Iterator[bool]:
    """Each step writes as much as the pipe takes."""
    os.set_blocking(descriptor, False)
    with suppress(BrokenPipeError):  # the exit status tells why the program stopped reading
        for chunk in filter(len, chunks):
            rest = memoryview(chunk).cast("B")
            while rest:
                with suppress(BlockingIOError):
                    rest = rest[os.write(descriptor, rest) :]
                yield True
