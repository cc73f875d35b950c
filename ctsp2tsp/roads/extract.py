"""A map extract: what kind of file it is, whose it is, and how to tell it from another."""

import bz2
import gzip
import hashlib
import html
import os
import re
import stat
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from ctsp2tsp.addresses import resolved, shown_if_address
from ctsp2tsp.errors import InputError
from ctsp2tsp.model.streets import OPENSTREETMAP

_HASHED_BYTES = 2**25  # a larger map is known by its beginning, its size and its time
_HEAD_BYTES = 4096
_COPYRIGHT = re.compile(rb"""<osm\s[^>]*?\bcopyright=(["'])(.{1,200}?)\1""")


@dataclass(frozen=True)
class Extract:
    path: Path
    suffix: str  # by its content: .osm or .osm.pbf, and then .gz or .bz2 if it is packed
    fingerprint: str
    credit: str

    @classmethod
    def open(cls, name: str) -> Self:
        """`name` is the value of `--roads`. Messages repeat it, and never what `env:NAME` stands for."""
        try:
            path = Path(os.path.expanduser(resolved("--roads", name))).absolute()
            facts = path.stat()
            if not stat.S_ISREG(facts.st_mode):
                raise InputError(f"--roads {name}: it is not a file; give a map extract (.osm.pbf)")
            with path.open("rb") as stream:
                start = stream.read(_HASHED_BYTES)
        except OSError as error:
            advice = "give a map extract (.osm.pbf), or an OSRM server's URL with its http:// or https://"
            # The cause would repeat the name, which may be a URL without its scheme.
            raise InputError(f"--roads {shown_if_address(name)}: {error.strerror}; {advice}") from None
        digest = hashlib.sha256(start)
        if facts.st_size > _HASHED_BYTES:
            digest.update(f"{facts.st_size} {facts.st_mtime_ns}".encode())
        packing = ".bz2" if start.startswith(b"BZh") else ".gz" if start.startswith(b"\x1f\x8b") else ""
        head = _unpacked_head(path, packing) if packing else start[:_HEAD_BYTES]
        return cls(path, _suffix(name, head) + packing, digest.hexdigest()[:24], _credit(head))

    def readable_in(self, folder: Path) -> Path:
        """The map in `folder`, as a link or unpacked, under a name that tells OSRM and osmium its kind."""
        unpacked, _, packing = self.suffix.rpartition(".")
        if packing not in ("gz", "bz2") or self.suffix == ".osm.bz2":
            (folder / f"map{self.suffix}").symlink_to(self.path)
            return folder / f"map{self.suffix}"
        target = folder / f"map{unpacked}"
        with _open_packed(self.path, f".{packing}") as packed, target.open("wb") as stream:
            while chunk := _read(packed, 2**20, self.path):
                stream.write(chunk)
        return target


def damaged(path: Path, cause: object) -> InputError:
    return InputError(f"--roads {path.name}: the map is damaged or cut short ({cause})")


def _open_packed(path: Path, packing: str) -> gzip.GzipFile | bz2.BZ2File:
    return gzip.GzipFile(path) if packing == ".gz" else bz2.BZ2File(path)


def _read(packed: gzip.GzipFile | bz2.BZ2File, count: int, path: Path) -> bytes:
    try:
        return packed.read(count)
    except (OSError, EOFError, zlib.error) as error:
        raise damaged(path, error) from error


def _unpacked_head(path: Path, packing: str) -> bytes:
    with _open_packed(path, packing) as packed:
        return _read(packed, _HEAD_BYTES, path)


def _suffix(name: str, head: bytes) -> str:
    if b"OSMHeader" in head[:20]:
        return ".osm.pbf"
    if re.search(rb"<osm\s", head):
        return ".osm"
    advice = "; it is a zip archive, so unpack it first" * head.startswith(b"PK")
    raise InputError(f"--roads {name}: this is not an OpenStreetMap extract (.osm.pbf, or .osm XML){advice}")


def _credit(head: bytes) -> str:
    """A map is OpenStreetMap's unless it names another owner."""
    found = _COPYRIGHT.search(head)
    owner = html.unescape(found[2].decode(errors="replace")) if found else ""
    return OPENSTREETMAP if not owner or "openstreetmap" in owner.lower() else owner
