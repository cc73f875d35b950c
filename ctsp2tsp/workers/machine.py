"""The hardware and the software that a run was made with."""

import os
import platform
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

from ctsp2tsp.cores import available_cores
from ctsp2tsp.solving.registry import AUTO, DEFAULT, find
from ctsp2tsp.version import __version__

_LIBRARIES = ("numpy", "scipy", "numba")


@cache
def describe_machine() -> dict[str, str]:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return {
        "host": platform.node(),
        "processor": _processor(),
        "cores": str(available_cores()),
        "memory": f"{memory / 2**30:.1f} GiB",
        "system": f"{platform.system()} {platform.release()} {platform.machine()}",
        "Python": platform.python_version(),
        "ctsp2tsp": __version__,
        **{library: metadata.version(library) for library in _LIBRARIES},
    }


def solver_versions(solvers: Iterable[str]) -> dict[str, str]:
    """Refuses a solver that is not installed."""
    versions = {}
    for name in solvers:
        solver = DEFAULT if name == AUTO else find(name)
        solver.require_installed()
        versions[name] = str(solver.version())
    return versions


def _processor() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()
