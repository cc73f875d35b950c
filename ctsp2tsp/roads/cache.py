"""The prepared maps in the user's cache: where each is, when it was last used, and how to remove it."""

import fcntl
import json
import os
import re
import shutil
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ctsp2tsp.errors import InputError
from ctsp2tsp.roads.extract import Extract
from ctsp2tsp.roads.install import VERSION, lock_of
from ctsp2tsp_adapters.data_folder import cache_folder

FORMAT_VERSION = 2  # folders of version 1 have no number in their names, and no note

_NOTE = "about.json"
_NAME = re.compile(r"[0-9a-f]{24}-(?P<profile>[a-z-]+)-(?P<osrm>\d+(\.\d+)+)(-v\d+)?")
# Version 1 prepared small extracts badly. Those are quick to prepare again, and the large ones are kept.
_LARGE_BYTES = 2**24


class PreparedMap(NamedTuple):
    folder: Path
    source: str | None  # the map file that it was made from, where that was noted
    profile: str
    osrm: str  # the version that made it, which alone can open it
    size: int  # in bytes
    last_used: float  # in seconds since 1970


def maps_folder() -> Path:
    return cache_folder() / "roads"


def folder_for(extract: Extract, profile: str) -> Path:
    """It may not exist yet."""
    first = maps_folder() / f"{extract.fingerprint}-{profile}-{VERSION}"
    return first if _size(first) > _LARGE_BYTES else first.with_name(f"{first.name}-v{FORMAT_VERSION}")


def note_source(folder: Path, extract: Extract) -> None:
    (folder / _NOTE).write_text(json.dumps({"format_version": FORMAT_VERSION, "map": str(extract.path)}))


def note_use(folder: Path) -> None:
    with suppress(OSError):  # a cache that is read-only still serves
        os.utime(folder)


def prepared_maps() -> list[PreparedMap]:
    """The most recently used first. Whatever else is in the folder is not ours, and is passed over."""
    found = []
    for folder in maps_folder().glob("*"):
        if (name := _NAME.fullmatch(folder.name)) and folder.is_dir() and not folder.is_symlink():
            with suppress(FileNotFoundError):  # another process has just removed it
                used = folder.stat().st_mtime
                found.append(
                    PreparedMap(folder, _source(folder), name["profile"], name["osrm"], _size(folder), used)
                )
    return sorted(found, key=lambda each: -each.last_used)


def remove(folder: Path) -> None:
    """The map disappears in one step, so that no run finds half of it."""
    removed = folder.with_name(f".{folder.name}.removed")
    try:
        with lock_of(folder).open("a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            shutil.rmtree(removed, ignore_errors=True)
            if folder.exists():
                shutil.rmtree(folder.rename(removed))
            lock_of(folder).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot remove {folder}: {error.strerror}") from error


def _source(folder: Path) -> str | None:
    try:
        return str(json.loads((folder / _NOTE).read_bytes())["map"])
    except (OSError, ValueError, TypeError, KeyError):
        return None


def _size(folder: Path) -> int:
    return sum(file.lstat().st_size for file in folder.glob("*"))
