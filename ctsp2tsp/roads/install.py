"""OSRM's programs and profiles, from the wheel `osrm-bindings`. They run whichever Python is ours."""

import fcntl
import platform
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ctsp2tsp.errors import SolverError
from ctsp2tsp.progress import step
from ctsp2tsp_adapters.contract import AdapterError
from ctsp2tsp_adapters.data_folder import data_folder
from ctsp2tsp_adapters.runner import Scratch, scratch_folder
from ctsp2tsp_adapters.wheels import Wheel, unpack

VERSION = "26.10.0"
_WHEELS = {
    ("linux", "x86_64"): (
        "manylinux_2_28_x86_64",
        "840d6f82812eb9f9e17c71eb9083dfa15f3be2bfec4965c32aefa48b00d3a951",
    ),
    ("linux", "aarch64"): (
        "manylinux_2_28_aarch64",
        "df2d386949756b3de034662d2abb378ff1d60ee9b0d5e33c0da4080dc29164a4",
    ),
    ("darwin", "arm64"): (
        "macosx_15_0_arm64",
        "70b36c422a972225e26c38789197f5b018459ebbdfacc244dd968dee859a721b",
    ),
}
_PROGRAMS = ("osrm-extract", "osrm-contract", "osrm-routed")


def installed() -> Path | None:
    return _folder() if _folder().is_dir() else None


def version() -> str | None:
    return VERSION if installed() else None


def install() -> Path:
    """The folder with `bin` and `profiles`, which is fetched unless it is there."""
    folder = _folder()
    if folder.is_dir():
        return folder
    if (machine := (sys.platform, platform.machine())) not in _WHEELS:
        raise SolverError(f"OSRM has no wheel for {' on '.join(machine)}; give --roads the URL of a server")
    tag, sha256 = _WHEELS[machine]
    try:
        with step(f"installing OSRM {VERSION} (once)"), building(folder) as scratch:
            if scratch is not None:
                wheel, made = scratch.folder / "wheel", scratch.folder / folder.name
                unpack(Wheel("osrm-bindings", VERSION, tag, "3.12", sha256), "", wheel)
                (made / "bin").mkdir()
                for name in _PROGRAMS:
                    (wheel / "osrm/bin" / name).rename(made / "bin" / name).chmod(0o755)
                (wheel / "osrm/share/profiles").rename(made / "profiles")
                for licence in wheel.glob("*.dist-info/licenses/*"):
                    licence.rename(made / licence.name)
    except (AdapterError, OSError) as error:
        raise SolverError(f"cannot install OSRM in {folder.parent} (CTSP2TSP_DATA_DIR): {error}") from error
    return folder


@contextmanager
def building(folder: Path) -> Iterator[Scratch | None]:
    """Make a folder whole or not at all: fill the one of the same name in the scratch folder.

    Yields None if another process made it while we waited for our turn.
    """
    folder.parent.mkdir(parents=True, exist_ok=True)
    with lock_of(folder).open("a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if folder.is_dir():
            yield None
            return
        with scratch_folder("osrm", parent=folder.parent) as scratch:
            (scratch.folder / folder.name).mkdir()
            yield scratch
            (scratch.folder / folder.name).rename(folder)


def lock_of(folder: Path) -> Path:
    return folder.with_name(f".{folder.name}.lock")


def _folder() -> Path:
    return data_folder() / f"osrm-{VERSION}"
