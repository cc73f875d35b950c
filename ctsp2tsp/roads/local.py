"""Our own `osrm-routed`, on the loopback address. It ends with this process, however that ends."""

import os
import re
import signal
import threading
from pathlib import Path

from ctsp2tsp.errors import SolverError
from ctsp2tsp.roads.install import install
from ctsp2tsp_adapters.contract import AdapterError, Job
from ctsp2tsp_adapters.runner import Program, run_program, scratch_folder

TABLE_SIDE = 1000

_LISTENING = re.compile(r"Listening on: (127\.0\.0\.1:\d+)")


class LocalServer:
    def __init__(self, prepared: Path, table_side: int = TABLE_SIDE) -> None:
        # With port 0 the system picks one, so that runs side by side never meet. Mapping the files spares
        # loading a large map, and lets those runs share it.
        options = ("--ip=127.0.0.1", "--port=0", "--mmap=1", "--threads=1", f"--max-table-size={table_side}")
        self._program = Program(
            "osrm-routed",
            [os.fspath(install() / "bin/osrm-routed"), prepared.name, *options],
            stop_signal=signal.SIGKILL,
            environment={"DISABLE_ACCESS_LOGGING": "1"},
            folder=prepared.parent,  # it refuses a path with a space
        )
        self._prepared = prepared
        self._job = Job()
        self._settled = threading.Event()
        self._fault = ""
        self.url = ""
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()
        try:
            self._settled.wait()
            if not self.url:
                raise self._failure()
        except BaseException:
            self.stop()
            raise

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def check(self) -> None:
        """Say why the server has died, if it has."""
        if not self.running:
            raise self._failure()

    def stop(self) -> None:
        self._job.interrupt.set()
        self._thread.join()

    def _failure(self) -> SolverError:
        return SolverError(f"{self._fault}\nIf the prepared map is damaged, delete {self._prepared.parent}")

    def _serve(self) -> None:
        try:
            with scratch_folder("osrm") as scratch:
                ended = run_program(self._program, self._job, scratch, on_line=self._read)
            ended.check()
            self._fault = str(ended.error("has ended"))
        except AdapterError as error:
            self._fault = str(error)
        finally:
            self._settled.set()

    def _read(self, line: str) -> None:
        if not self.url and (found := _LISTENING.search(line)):
            self.url = f"http://{found[1]}"
            self._settled.set()
