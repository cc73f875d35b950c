"""A map extract, and OSRM's preparation of it, which is kept in the cache."""

import hashlib
import html
import os
import re
import stat
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from ctsp2tsp.errors import InputError, SolverError
from ctsp2tsp.progress import step
from ctsp2tsp.roads.install import VERSION, building, install
from ctsp2tsp_adapters.contract import AdapterError, Job
from ctsp2tsp_adapters.data_folder import cache_folder
from ctsp2tsp_adapters.runner import Ended, Program, Scratch, run_program

OPENSTREETMAP = "© OpenStreetMap contributors"

_HASHED_BYTES = 2**25  # a larger map is known by its beginning, its size and its time
_COPYRIGHT = re.compile(rb'<osm\s[^>]*?\bcopyright="([^"]{1,200})"')
_LOG_MARKS = re.compile(r"\x1b\[[\d;]*m|^\W*\d[-\d:.T]+\] \[\w+\] ")
_STAGE = re.compile(r"[A-Z][a-z]+ing\b[-a-zA-Z ]*")
_PERCENT = re.compile(r"\d+%")


@dataclass(frozen=True)
class Extract:
    path: Path
    suffix: str  # by its content; OSRM goes by the name
    fingerprint: str
    credit: str

    @classmethod
    def open(cls, name: str) -> Self:
        try:
            path = Path(os.path.expanduser(name)).absolute()
            facts = path.stat()
            if not stat.S_ISREG(facts.st_mode):
                raise InputError(f"--roads {name}: it is not a file; give a map extract (.osm.pbf)")
            with path.open("rb") as stream:
                head = stream.read(_HASHED_BYTES)
        except OSError as error:
            advice = "give a map extract (.osm.pbf), or an OSRM server's URL with its http:// or https://"
            raise InputError(f"--roads {name}: {error.strerror}; {advice}") from error
        digest = hashlib.sha256(head)
        if facts.st_size > _HASHED_BYTES:
            digest.update(f"{facts.st_size} {facts.st_mtime_ns}".encode())
        return cls(path, _suffix(name, head[:4096]), digest.hexdigest()[:24], _credit(head[:4096]))

    def prepared(self, profile: str) -> Path:
        """What `osrm-routed` opens."""
        folder = cache_folder() / "roads" / f"{self.fingerprint}-{profile}-{VERSION}"
        if not folder.is_dir():
            programs = install()
            try:
                with (
                    step(f"preparing {self.path.name} for the {profile} profile (once)") as show,
                    building(folder) as scratch,
                ):
                    if scratch is not None:
                        self._prepare(programs, profile, scratch, scratch.folder / folder.name, show)
            except (AdapterError, OSError) as error:
                raise SolverError(
                    f"cannot prepare {self.path.name} in {folder.parent} (CTSP2TSP_CACHE_DIR): {error}"
                ) from error
        return folder / "map.osrm"

    def _prepare(
        self, programs: Path, profile: str, scratch: Scratch, folder: Path, show: Callable[[str], None]
    ) -> None:
        link = folder / f"map{self.suffix}"  # OSRM writes beside its input
        link.symlink_to(self.path)
        rules = programs / "profiles" / f"{profile}.lua"
        ended = _run(programs / "bin/osrm-extract", ["--profile", rules, link], scratch, show)
        if ended.status:
            self._blame_the_map(ended, profile)
        ended.check()
        link.unlink()
        _run(programs / "bin/osrm-contract", [folder / "map.osrm"], scratch, show).check()

    def _blame_the_map(self, ended: Ended, profile: str) -> None:
        for line in ended.tail:
            if "no edges remaining" in line.lower():
                raise InputError(f"--roads {self.path.name}: the map has no roads for the {profile} profile")
            if found := re.search(r"(PBF|XML|bzip2|gzip)[ \w]* error.*", _LOG_MARKS.sub("", line)):
                raise InputError(f"--roads {self.path.name}: the map is damaged or cut short ({found[0]})")


def _suffix(name: str, head: bytes) -> str:
    if b"OSMHeader" in head[:20]:
        return ".osm.pbf"
    if head.startswith(b"BZh"):
        return ".osm.bz2"
    if head.startswith(b"\x1f\x8b"):
        return ".osm.gz"
    if re.search(rb"<osm\s", head):
        return ".osm"
    raise InputError(f"--roads {name}: this is not an OpenStreetMap extract (.osm.pbf, or .osm XML)")


def _credit(head: bytes) -> str:
    """A map is OpenStreetMap's unless it names another owner."""
    found = _COPYRIGHT.search(head)
    owner = html.unescape(found[1].decode(errors="replace")) if found else ""
    return OPENSTREETMAP if not owner or "openstreetmap" in owner.lower() else owner


def _run(program: Path, arguments: list[Path | str], scratch: Scratch, show: Callable[[str], None]) -> Ended:
    stage = program.name

    def follow(line: str) -> None:
        nonlocal stage
        text = _LOG_MARKS.sub("", line).strip()
        if begun := _STAGE.match(text):
            stage = begun[0].strip().lower()
            show(stage)
        elif percent := _PERCENT.match(text):
            show(f"{stage}, {percent[0]}")

    command = [str(word) for word in (program, *arguments)]
    return run_program(Program(program.name, command), Job(on_log=follow), scratch)
