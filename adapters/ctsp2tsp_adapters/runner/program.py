"""What to start, and how to ask it to stop."""

import os
import signal
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple


class Program(NamedTuple):
    name: str  # for messages and for the log's file name
    command: Sequence[str]
    # Chunks for standard input, which then stays open: its end tells the program that we have died.
    stdin: Iterable[bytes] | None = None
    stop_signal: int = signal.SIGTERM
    grace: float = 0.3  # seconds from the stop signal to SIGKILL
    environment: Mapping[str, str] = MappingProxyType({})  # on top of ours
    folder: Path | None = None  # where it works, if not in its scratch folder


def python_worker(name: str, module: str | Path, *arguments: object) -> Program:
    """A module run as `__main__`. It imports from where we do, but never from a working directory.

    A module given by its path starts sooner, because the packages around it are not imported.
    """
    entry = [str(module)] if isinstance(module, Path) else ["-m", module]
    folders = [folder for folder in sys.path if os.path.isabs(folder) and not _is_working_directory(folder)]
    return Program(
        name,
        [sys.executable, "-P", "-u", *entry, *map(str, arguments)],
        environment={"PYTHONPATH": os.pathsep.join(folders), "OPENBLAS_NUM_THREADS": "1"},
    )


def _is_working_directory(folder: str) -> bool:
    try:
        return os.path.samefile(folder, os.curdir) and not __file__.startswith(
            os.path.join(folder, "ctsp2tsp_adapters", "")
        )
    except OSError:
        return False
